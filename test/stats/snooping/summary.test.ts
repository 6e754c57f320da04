import fc from 'fast-check';
import { expect, test } from 'vitest';
import { standardError } from '../../../src/stats/snooping/scoring/scores.ts';
import { mergeSummaries, summarize } from '../../../src/stats/snooping/summary.ts';
import { slowSummary } from './slow-twin.ts';

const THRESHOLD = 1.5;

// Few distinct values, so that ties, flat models and t on either side of the threshold are all common.
const value = fc.integer({ min: -9, max: 6 }).map((k) => k / 3);
const draws = fc.oneof(fc.array(value, { minLength: 6, maxLength: 6 }), fc.constant([0, 0, 0, 0, 0, 0]));
const batch = fc.array(fc.record({ v: value, d: draws }), { minLength: 1, maxLength: 6 });
const batches = fc.array(batch, { minLength: 1, maxLength: 6 });

function summaryOf(models) {
  const scores = {
    v: Float64Array.from(models, ({ v }) => v),
    d: Float64Array.from(models.flatMap(({ d }) => d)),
  };
  return summarize(scores, THRESHOLD);
}

test('a summary matches the plain twin', () => {
  fc.assert(
    fc.property(batch, (models) => void expect(summaryOf(models)).toEqual(slowSummary(models, THRESHOLD))),
  );
});

test('batching and grouping change nothing, and merging alters neither side', () => {
  fc.assert(
    fc.property(batches, (parts) => {
      const summaries = parts.map(summaryOf);
      const whole = summaryOf(parts.flat());
      expect(summaries.reduce((earlier, later) => mergeSummaries(earlier, later))).toEqual(whole);
      expect(summaries.reduceRight((later, earlier) => mergeSummaries(earlier, later))).toEqual(whole);
      expect(summaries).toEqual(parts.map(summaryOf));
    }),
  );
});

test('order changes nothing but which of the best models is named', () => {
  const reordered = batches.chain((parts) =>
    fc.tuple(fc.constant(parts), fc.shuffledSubarray(parts, { minLength: parts.length })),
  );
  fc.assert(
    fc.property(reordered, ([parts, shuffled]) => {
      const merged = shuffled.map(summaryOf).reduce((earlier, later) => mergeSummaries(earlier, later));
      expect({ ...merged, best: null }).toEqual({ ...summaryOf(parts.flat()), best: null });
      expect(merged.best.model).toBe(shuffled.flat().findIndex(({ v }) => v === merged.V));
    }),
  );
});

test('the consistent form shifts a model only when t is strictly below minus the threshold', () => {
  const d = [2, 0, 0, 0];
  expect(standardError(Float64Array.from(d))).toBe(1);
  const firstDraws = (v) => {
    const { lower, consistent, upper } = summaryOf([{ v, d }]).spa;
    return [lower[0], consistent[0], upper[0]];
  };
  expect(firstDraws(-1.5)).toEqual([0.5, 2, 2]);
  expect(firstDraws(-1.75)).toEqual([0.25, 0.25, 2]);
});

test('one summary without studentized figures takes them from the whole', () => {
  const full = summaryOf([{ v: 1, d: [1, -1] }]);
  const plain = { ...full, spa: null };
  expect([mergeSummaries(full, plain).spa, mergeSummaries(plain, full).spa]).toEqual([null, null]);
});

test('no models, scores that are not finite and unequal B are refused', () => {
  const sound = { v: 1, d: [1, 2] };
  expect(() => summaryOf([])).toThrow('at least one model');
  expect(() => summaryOf([sound, { v: Number.NaN, d: [1, 2] }])).toThrow('model 2 are not finite');
  expect(() => summaryOf([{ v: 1, d: [1, Number.NaN] }])).toThrow('model 1 are not finite');
  expect(() => mergeSummaries(summaryOf([sound]), summaryOf([{ v: 1, d: [1] }]))).toThrow(
    '2 and 1 resamples',
  );
});
