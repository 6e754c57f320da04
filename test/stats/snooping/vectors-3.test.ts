import { expect, test } from 'vitest';
import { realityCheck } from '../../../sdk/stats.ts';
import { drawResamples } from '../../../src/stats/resampling/stationary.ts';
import { createScorer } from '../../../src/stats/snooping/scoring/scorer.ts';
import { eachModel } from '../../../src/stats/snooping/scoring/scores.ts';
import { defineStudy } from '../../../src/stats/snooping/study/define.ts';
import { createSumKernel } from '../../../src/stats/snooping/sums/sum-kernel.ts';
import vectors from '../../fixtures/vectors-3.json' with { type: 'json' };
import { createPlainKernel } from './plain-kernel.ts';

const { models, cases, ...bootstrap } = vectors.sharpe;

test.each(cases)(
  'the Reality Check by Sharpe ratio gives known answer %#, bit for bit',
  ({ benchmark, expect: known }) => {
    const result = realityCheck({
      data: { ...models, benchmark },
      benchmark: 'benchmark',
      input: 'performance',
      measure: 'sharpe',
      stepM: true,
      ...bootstrap,
    });
    const { t: _, ...figures } = known;
    expect({
      ...result,
      naivePValue: result.best.naivePValue,
      stepM: result.stepM.map((each) => each.adjustedPValue),
    }).toMatchObject(figures);
  },
);

test.each(
  cases.flatMap((known) => [createSumKernel, createPlainKernel].map((kernel) => ({ ...known, kernel }))),
)('each kernel gives the known t: %#', ({ benchmark, kernel, expect: known }) => {
  const n = benchmark.length;
  const study = defineStudy({
    input: 'performance',
    n,
    measures: ['sharpe'],
    benchmark,
    calibratedFor: bootstrap.q,
  });
  const series = Object.values(models).map((values) => Float64Array.from(values));
  const [scores] = createScorer(study, drawResamples({ ...bootstrap, n }), kernel).score(series);
  expect(Array.from(eachModel(scores), ({ studentized }) => studentized?.t ?? null)).toEqual(known.t);
});
