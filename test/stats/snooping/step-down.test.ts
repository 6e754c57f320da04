import fc from 'fast-check';
import { expect, test } from 'vitest';
import { countExceedances, pValue } from '../../../src/stats/snooping/p-values.ts';
import { StepDown, stepM } from '../../../src/stats/snooping/step-down.ts';
import { summarize } from '../../../src/stats/snooping/summary.ts';
import { sample, seededNormal } from '../../support/random.ts';
import { randomModels, slowStepDown, toScores } from './winners-twin.ts';

test('matches the slow twin after every addition, with ties, sealed maxima and a reused buffer', () => {
  const B = 6;
  const value = fc.integer({ min: -8, max: 8 });
  const addition = fc.record({
    t: fc.option(value, { freq: 10 }),
    w: fc.array(value, { minLength: B, maxLength: B }),
  });
  const property = fc.property(fc.array(addition, { maxLength: 20, size: 'max' }), (additions) => {
    const stepDown = new StepDown(B);
    const buffer = new Float64Array(B);
    const [models, sealed] = [[], []];
    for (const { t, w } of additions) {
      buffer.set(w);
      if (t === null) {
        stepDown.addSealed(buffer);
        sealed.push(w);
      } else {
        stepDown.addModel(t, buffer);
        models.push({ t, w });
      }
      expect([...stepDown.adjustedPValues()]).toEqual(slowStepDown(models, sealed));
    }
  });
  fc.assert(property, { numRuns: 300 });
});

test("the smallest p-value is SPA's upper one", () => {
  const scores = toScores(randomModels({ count: 30, B: 499, seed: 1, spread: 1 }));
  const { spa } = summarize(scores, 2);
  expect(Math.min(...stepM(scores))).toBe(pValue(countExceedances(spa.upper, spa.statistic), 499));
});

test('one model gets its own p-value, and a model with no variance gets none', () => {
  const model = { v: 1, d: [-2, -1, 1, 2] };
  expect(stepM(toScores([model]))).toEqual([3 / 5]);
  expect(stepM(toScores([{ v: 9, d: [0, 0, 0, 0] }, model]))).toEqual([null, 3 / 5]);
});

test('copies share a p-value, and neither they nor the order change any other', () => {
  const models = randomModels({ count: 12, B: 199, seed: 2 });
  const p = stepM(toScores(models));
  expect(stepM(toScores([...models.toReversed(), ...models]))).toEqual([...p.toReversed(), ...p]);
});

test('every model can win, each only once the one above it is out of the way', () => {
  const models = [4, 3, 2].map((t, k) => ({ t, w: new Float64Array(39).fill(t - 0.5, 3 * k, 3 * k + 3) }));
  const stepDown = new StepDown(39);
  for (const { t, w } of models) stepDown.addModel(t, w);
  expect([...stepDown.adjustedPValues()]).toEqual([1 / 40, 1 / 40, 1 / 40]);
  // Sealed, the first model's draws would stay in every step.
  stepDown.addSealed(models[0].w);
  expect([...stepDown.adjustedPValues()]).toEqual([1 / 40, 4 / 40, 4 / 40]);
});

test('memory does not grow with models × B', () => {
  const normal = seededNormal('memory');
  const stepDown = new StepDown(200);
  for (let model = 0; model < 2000; model++) stepDown.addModel(normal(), sample(200, normal));
  expect(stepDown.bytes).toBeGreaterThan(2000 * 8);
  expect(stepDown.bytes).toBeLessThan((2000 * 200 * 8) / 20);
});

test('bad input is refused and changes nothing', () => {
  const stepDown = new StepDown(2);
  stepDown.addModel(1, Float64Array.of(0, 0));
  expect(() => stepDown.addModel(0, Float64Array.of(5))).toThrow('Model 2 has 1 draws, but there are 2');
  expect(() => stepDown.addModel(Number.NaN, Float64Array.of(5, 5))).toThrow('not a number');
  expect(() => stepDown.addSealed(Float64Array.of(5, Number.NaN))).toThrow('not a number');
  expect([...stepDown.adjustedPValues()]).toEqual([1 / 3]);
  expect(() => stepM(toScores([]))).toThrow('at least one resample');
  expect(() => stepM(toScores([{ v: 1, d: [Number.NaN] }]))).toThrow('model 1 are not finite');
});
