import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { setFromSeries } from '../../../src/analysis/search/models/confidence-set.ts';
import { Random } from '../../../src/stats/random.ts';
import { drawResamples } from '../../../src/stats/resampling/stationary.ts';
import {
  calibratedConfidenceSet,
  fitsCalibratedSet,
} from '../../../src/stats/snooping/confidence-set/calibrated.ts';
import { calibrationFactor } from '../../../src/stats/snooping/scoring/calibration.ts';
import { createScorer } from '../../../src/stats/snooping/scoring/scorer.ts';
import { defineStudy } from '../../../src/stats/snooping/study/define.ts';
import { differenceOf } from '../../../src/stats/snooping/study/difference.ts';
import { slowCalibratedSet } from './calibrated-set-twin.ts';

const B = 100;
const LEAST = 1 / (B + 1);

function inputOf(series, { q = 0.2, measure = 'mean', seed = 1, benchmark = 0, standardised = false } = {}) {
  const n = series[0].length;
  const study = defineStudy({ input: 'performance', n, measures: [measure], benchmark });
  const resamples = drawResamples({ n, B, q, rng: 'ran2', seed });
  const difference = differenceOf(study, measure, { standardised });
  const columns = series.map((x) => {
    const f = new Float64Array(n);
    difference(x, f);
    return f;
  });
  return {
    scores: createScorer(study, resamples).score(series)[0],
    columns,
    resamples,
    c: calibrationFactor(n, q),
    standardised,
  };
}

/** Correlated, heavy-tailed and of unequal variance, with means `spread` standard errors apart. */
function randomSeries({ count, n = 40, seed, spread = 2 }) {
  const random = new Random(seed);
  const common = random.normals(n);
  return Array.from({ length: count }, () => {
    const [loading, scale, mean] = [
      random.normal(),
      Math.exp(random.normal() / 2),
      (spread * random.normal()) / Math.sqrt(n),
    ];
    return common.map((x) => mean + loading * x + scale * random.normal() * Math.exp(random.normal() / 2));
  });
}

describe.each(['max', 'range'] as const)('%s', (statistic) => {
  const pValues = (series, options?) => [...calibratedConfidenceSet(inputOf(series, options), statistic)];
  const expectTwin = (input) => {
    expect([...calibratedConfidenceSet(input, statistic)]).toEqual(slowCalibratedSet(input, statistic));
  };

  test('matches the slow twin', () => {
    const settings = fc.record({
      count: fc.integer({ min: 1, max: 12 }),
      n: fc.integer({ min: 8, max: 40 }),
      q: fc.constantFrom(0.02, 0.1, 1),
      measure: fc.constantFrom('mean', 'sharpe'),
      standardised: fc.boolean(),
      seed: fc.nat(1e6),
      spread: fc.constantFrom(0, 2, 6),
    });
    fc.assert(
      fc.property(settings, (drawn) =>
        expectTwin(inputOf([...randomSeries(drawn), new Float64Array(drawn.n)], drawn)),
      ),
      { numRuns: 100 },
    );
  });

  test('matches it over many rounds, where the bounds decide most draws', () => {
    expectTwin(inputOf(randomSeries({ count: 70, n: 30, seed: 'many', spread: 5 })));
  });

  test('matches it on hit rates, where statistics and draws tie', () => {
    for (let seed = 0; seed < 40; seed++) {
      const random = new Random(seed);
      const hits = Array.from({ length: 6 }, (_, k) =>
        random.normals(21).map((x) => (x > k / 4 - 0.5 ? 1 : 0)),
      );
      expectTwin({ ...inputOf(hits), c: 1 });
    }
  });

  test('a study by Sharpe ratio compares the series over their deviations, unless it keeps the earlier rule', () => {
    const [benchmark, ...series] = randomSeries({ count: 8, seed: 8, spread: 4 });
    const input = inputOf(series, { measure: 'sharpe', benchmark });
    const overDeviation = (x) => {
      const mean = x.reduce((sum, value) => sum + value) / x.length;
      const variance = x.reduce((sum, value) => sum + (value - mean) ** 2, 0) / x.length;
      return x.map((value) => value / Math.sqrt(variance));
    };
    const ofStudy = (earlier?) => {
      const study = defineStudy({ input: 'performance', n: 40, measures: ['sharpe'], benchmark, earlier });
      return [...setFromSeries({ study, series, resamples: input.resamples, q: 0.2 }, statistic)];
    };
    const standardised = { ...input, columns: series.map(overDeviation), standardised: true };
    expect(ofStudy()).toEqual(slowCalibratedSet(standardised, statistic));
    expect(ofStudy({ sharpeByInfluence: true })).toEqual(slowCalibratedSet(input, statistic));
    expect(ofStudy()).not.toEqual(ofStudy({ sharpeByInfluence: true }));
  });

  test('copies share a fate, and neither they nor the order change any other', () => {
    const series = randomSeries({ count: 60, seed: 1 });
    const p = pValues(series);
    expect(pValues([...series.slice(0, 9), ...series.toReversed()])).toEqual([
      ...p.slice(0, 9),
      ...p.toReversed(),
    ]);
  });

  test('one model, identical models and tied means all stay', () => {
    const [x] = randomSeries({ count: 1, seed: 2 });
    expect(pValues([x])).toEqual([1]);
    expect(pValues([x, x, x.toReversed(), x.map((value) => value - 50)])).toEqual([1, 1, 1, LEAST]);
  });

  test('tied statistics leave together', () => {
    const misses = (from) => Float64Array.from({ length: 30 }, (_, t) => (t % 5 === from ? -0.7 : 0));
    const [best, ...rest] = pValues([new Float64Array(30), misses(0), misses(1), misses(3)], { q: 1 });
    expect([best, new Set(rest).size]).toEqual([1, 1]);
    expect(rest[0]).toBeLessThan(1);
  });

  test('a model that trails by a constant is out for certain', () => {
    const [x] = randomSeries({ count: 1, seed: 3 });
    expect(pValues([0.003, 0.002, 0.001].map((gain) => x.map((value) => value + gain)))).toEqual([
      1,
      LEAST,
      LEAST,
    ]);
    expect(pValues([0, 1, -1].map((gain) => new Float64Array(40).fill(gain)))).toEqual([LEAST, 1, LEAST]);
  });

  test('a hopeless model in the wrong units leaves no trace on the rest, whatever theirs', () => {
    const [x, ...series] = randomSeries({ count: 9, seed: 5 });
    const p = pValues(series);
    expect(pValues([x.map((value) => 1e18 * (value - 100)), ...series])).toEqual([LEAST, ...p]);
    expect(pValues(series.map((each) => each.map((value) => value * 2 ** -250)))).toEqual(p);
  });

  test.each([false, true])(
    'differences that are only rounding decide nothing, standardised: %s',
    (standardised) => {
      for (let seed = 0; seed < 10; seed++) {
        const [x, y] = randomSeries({ count: 2, n: 400, seed });
        expect(pValues([x, x.map((value) => 3 * value)], { measure: 'sharpe', standardised })).toEqual([
          1, 1,
        ]);
        const poor = y.map((value) => value - 5);
        const levered = [x, x.map((value) => 3 * value), poor];
        expect(pValues(levered, { measure: 'sharpe', benchmark: x, standardised })).toEqual([1, 1, LEAST]);
        expect(pValues([x, poor, x.map((value, t) => (value + poor[t]) / 2)])).toEqual([1, LEAST, LEAST]);
      }
    },
  );

  test('a larger factor keeps more', () => {
    const input = inputOf(randomSeries({ count: 8, seed: 6 }));
    const least = (c) => Math.min(...calibratedConfidenceSet({ ...input, c }, statistic));
    expect(least(3)).toBeGreaterThan(least(1));
  });

  test('columns that do not fit are refused', () => {
    const input = inputOf(randomSeries({ count: 2, seed: 7 }));
    const [first, second] = input.columns;
    const using = (columns) => () => calibratedConfidenceSet({ ...input, columns }, statistic);
    expect(using([first])).toThrow('a column of 40 values for each model');
    expect(using([first, second.subarray(1)])).toThrow('a column of 40 values');
    expect(using([first, second.with(3, Number.NaN)])).toThrow('model 2 is too large or not finite');
  });

  test('2,001 models fit; too much memory, too much time and too few blocks do not', () => {
    const fits = (change) =>
      fitsCalibratedSet({ models: 2001, n: 2500, B: 1000, q: 0.1, ...change }, statistic);
    expect(fits({})).toBe(true);
    expect([{ models: 100, n: 500_000, B: 100 }, { models: 10_000, n: 100 }, { q: 1e-6 }].map(fits)).toEqual([
      false,
      false,
      false,
    ]);
  });
});
