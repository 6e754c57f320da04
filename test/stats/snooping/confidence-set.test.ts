import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LimitError } from '../../../src/errors.ts';
import { checkConfidenceSetSize, confidenceSet } from '../../../src/stats/snooping/confidence-set/plain.ts';
import { randomModels, slowConfidenceSet, toScores } from './winners-twin.ts';

const B = 99;
const flat = (v) => ({ v, d: new Array(B).fill(0) });

describe.each(['max', 'range'] as const)('%s', (statistic) => {
  const pValues = (models) => [...confidenceSet(toScores(models), statistic)];
  const expectTwin = (models) => {
    expect(pValues(models)).toEqual(slowConfidenceSet(models, statistic));
  };

  test('matches the slow twin', () => {
    const settings = fc.record({
      count: fc.integer({ min: 1, max: 10 }),
      B: fc.integer({ min: 20, max: 50 }),
      seed: fc.nat(),
      spread: fc.constantFrom(1, 2, 4),
    });
    fc.assert(
      fc.property(settings, (drawn) =>
        expectTwin([...randomModels(drawn), { v: 0, d: new Array(drawn.B).fill(0) }]),
      ),
    );
    expectTwin(randomModels({ count: 55, B: 21, seed: 'many' }));
  });

  test('copies share a fate, and neither they nor the order change any other', () => {
    const models = randomModels({ count: 60, B, seed: 1 });
    const p = pValues(models);
    expect(pValues([...models.slice(0, 9), ...models.toReversed()])).toEqual([
      ...p.slice(0, 9),
      ...p.toReversed(),
    ]);
  });

  test('one model, identical models and tied means all stay', () => {
    const tied = randomModels({ count: 3, B, seed: 2 }).map(({ d }) => ({ v: 0.1, d }));
    expect(pValues([tied[0]])).toEqual([1]);
    expect(pValues([flat(0), flat(-0)])).toEqual([1, 1]);
    expect(pValues([...tied, flat(0.1), flat(-50)])).toEqual([1, 1, 1, 1, 0.01]);
  });

  test('tied statistics leave together', () => {
    const first = { v: -3, d: [2, -2, 0, 0, 0, 0, 0, 0] };
    const second = { v: -3, d: [0, 0, 2, -2, 0, 0, 0, 0] };
    const models = [{ v: 0, d: new Array(8).fill(0) }, first, second];
    const [, p, q] = pValues(models);
    expect(p).toBe(q);
    expectTwin(models);
  });

  test('a model that trails by a constant is out for certain', () => {
    const [{ d }] = randomModels({ count: 1, B, seed: 3 });
    expect(pValues([0.3, 0.2, 0.1].map((v) => ({ v, d })))).toEqual([1, 0.01, 0.01]);
    expect(pValues([flat(0), flat(1), flat(-1)])).toEqual([0.01, 1, 0.01]);
  });

  test('clearly ranked models leave one by one, down to the best', () => {
    const models = randomModels({ count: 5, B, seed: 4 }).map(({ d }, k) => ({ v: 50 * k, d }));
    expect(pValues(models)).toEqual([0.01, 0.01, 0.01, 0.01, 1]);
  });

  test('a hopeless model in the wrong units leaves no trace on the rest', () => {
    const [{ d }, ...models] = randomModels({ count: 9, B, seed: 5 });
    const slip = { v: -1e20, d: d.map((x) => x * 1e18) };
    expect(pValues([slip, ...models])).toEqual([0.01, ...pValues(models)]);
  });

  test('draws that tie with the statistic count, whatever the rounding', () => {
    const hits = [
      { v: 17, d: [5, -9, 13, 2, 8, -4, 1] },
      { v: 14, d: [2, -6, 10, 5, 5, -4, 2] },
    ];
    for (let n = 100; n < 150; n++) {
      const scaled = hits.map(({ v, d }) => ({ v: v / Math.sqrt(n), d: d.map((x) => x / Math.sqrt(n)) }));
      expect(pValues(scaled)).toEqual([1, 6 / 8]);
    }
  });

  test('bad scores are refused', () => {
    expect(() => pValues([])).toThrow('at least one model');
    expect(() => pValues([flat(0), flat(Number.NaN)])).toThrow('model 2 are too large or not finite');
  });
});

test('the size limit admits 2,001 models, and names itself when passed', () => {
  expect(() => checkConfidenceSetSize(2001, 10_000)).not.toThrow();
  expect(() => checkConfidenceSetSize(10_000, 410)).not.toThrow();
  expect(() => checkConfidenceSetSize(10_001, 100)).toThrow('at most 10000 models, but there are 10001');
  expect(() => checkConfidenceSetSize(6404, 1000)).toThrow('at most 6403 models at B = 1000');
  expect(() => checkConfidenceSetSize(6404, 1000)).toThrow(LimitError);
});
