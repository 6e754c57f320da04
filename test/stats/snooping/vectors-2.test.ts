import { expect, test } from 'vitest';
import { traitsOf } from '../../../src/ledger/formats.ts';
import { drawResamples } from '../../../src/stats/resampling/stationary.ts';
import { countExceedances, pValue } from '../../../src/stats/snooping/p-values.ts';
import { calibrationFactor } from '../../../src/stats/snooping/scoring/calibration.ts';
import { createScorer } from '../../../src/stats/snooping/scoring/scorer.ts';
import { eachModel } from '../../../src/stats/snooping/scoring/scores.ts';
import { stepM } from '../../../src/stats/snooping/step-down.ts';
import { defineStudy } from '../../../src/stats/snooping/study/define.ts';
import { toSeries } from '../../../src/stats/snooping/study/inputs.ts';
import { ln } from '../../../src/stats/snooping/study/ln.ts';
import { summarize } from '../../../src/stats/snooping/summary.ts';
import { createSumKernel } from '../../../src/stats/snooping/sums/sum-kernel.ts';
import vectors from '../../fixtures/vectors-2.json' with { type: 'json' };
import { createPlainKernel } from './plain-kernel.ts';

const { n, B, q, series } = vectors;

test.each(vectors.factor)('the factor for n = $n and q = $q', ({ n, q, c }) => {
  expect(calibrationFactor(n, q)).toBe(c);
});

test.each(vectors.ln)('ln %d', (a, logarithm) => {
  expect(ln(a)).toBe(logarithm);
});

const cases = vectors.cases.filter((known) => !known.holdout);

test.each(
  cases.flatMap((known) => [createSumKernel, createPlainKernel].map((kernel) => ({ ...known, kernel }))),
)(
  '$models as $input by $measure give the known answers, bit for bit',
  ({ input, measure, cost, quantile, calibrated = true, kernel, ...known }) => {
    const columns = {
      benchmark: series[known.benchmark],
      target: series[known.target],
      riskFree: series[known.riskFree],
    };
    const study = defineStudy({
      input,
      n,
      measures: [measure],
      cost,
      quantile,
      calibratedFor: calibrated ? q : undefined,
      earlier: traitsOf({ ledgerFormat: 2 }).earlier,
      ...columns,
    });
    const models = series[known.models].map((values) => toSeries(input, values, n, 'a model'));
    const [scores] = createScorer(study, drawResamples(vectors), kernel).score(models);
    const { spa, best, ...summary } = summarize(scores, study.spaThreshold);
    const p = (draws, observed) => pValue(countExceedances(draws, observed), B);
    const { statistic } = spa;

    expect({
      ...summary,
      pValue: p(summary.maxima, summary.V),
      naivePValue: pValue(best.exceedances, B),
      spa: {
        statistic,
        lower: p(spa.lower, statistic),
        consistent: p(spa.consistent, statistic),
        upper: p(spa.upper, statistic),
      },
      firstMaxima: [...summary.maxima.subarray(0, 3)],
      t: Array.from(eachModel(scores), ({ studentized }) => studentized?.t ?? null),
      firstW: Array.from(eachModel(scores), ({ studentized }) => studentized?.w[0] ?? null),
      stepM: stepM(scores),
    }).toMatchObject(known.expect);
  },
);
