import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkPlausible } from '../../src/ledger/search/summaries/contradictions.ts';
import { storeSummary } from '../../src/ledger/search/summaries/stored-summary.ts';
import { drawResamples } from '../../src/stats/resampling/stationary.ts';
import { createScorer } from '../../src/stats/snooping/scoring/scorer.ts';
import { defineStudy } from '../../src/stats/snooping/study/define.ts';
import { summarize } from '../../src/stats/snooping/summary.ts';
import { noise } from '../support/models.ts';

test.each([false, true])(
  'no honest summary is ever taken for a contradiction (calibrated: %s)',
  (calibrated) => {
    const n = 8;
    const study = defineStudy({
      input: 'performance',
      n,
      measures: ['mean', 'sharpe'],
      calibratedFor: calibrated ? 0.3 : undefined,
    });
    const scorer = createScorer(study, drawResamples({ n, B: 100, q: 0.3, rng: 'ran2', seed: 5 }));
    const value = fc.oneof(
      fc.integer({ min: -1, max: 1 }),
      fc.double({ min: -1e50, max: 1e50, noNaN: true }),
    );
    const series = fc.oneof(
      fc.array(value, { minLength: n, maxLength: n }),
      value.map((x) => Array(n).fill(x)),
    );
    fc.assert(
      fc.property(fc.array(series, { minLength: 1, maxLength: 4 }), (models) => {
        for (const scores of scorer.score(models.map((values) => Float64Array.from(values, (x) => x + 0)))) {
          const summary = summarize(scores, study.spaThreshold);
          const { stored, draws } = storeSummary(summary, {
            name: null,
            exceedances: summary.best.exceedances,
          });
          expect(() =>
            checkPlausible(stored, draws.bytes, { B: 100, calibrated, ...study }, 'mean'),
          ).not.toThrow();
        }
      }),
      { numRuns: 1000 },
    );
  },
);

test.each([
  ['shrunken maxima', (one) => ({ maxima: one.maxima.map((x) => x / 2) }), 'narrower than its own deviation'],
  [
    'inflated studentized draws',
    ({ spa }) => ({ spa: { ...spa, upper: spa.upper.map((w) => 5 * w) } }),
    'does not follow',
  ],
  [
    'a hidden studentized draw',
    ({ spa }) => ({ spa: { ...spa, lower: spa.lower.fill(0), consistent: spa.lower, upper: spa.lower } }),
    'differ in sign',
  ],
  ['no variation', () => ({ flat: 1 }), 'no model that varies leads'],
])('a calibrated summary with %s is refused', (_, change, cause) => {
  const study = defineStudy({ input: 'performance', n: 24, calibratedFor: 0.1 });
  const scorer = createScorer(study, drawResamples({ n: 24, B: 100, q: 0.1, rng: 'ran2', seed: 5 }));
  const honest = summarize(
    scorer.score([Float64Array.from(noise(1, 24, 1, 1)[0].values)])[0],
    study.spaThreshold,
  );
  const { stored, draws } = storeSummary({ ...honest, ...change(honest) }, { name: null, exceedances: null });
  expect(() => checkPlausible(stored, draws.bytes, { B: 100, calibrated: true, ...study }, 'mean')).toThrow(
    cause,
  );
});
