import { expect, test } from 'vitest';
import { drawResamples } from '../../../src/stats/resampling/stationary.ts';
import { countExceedances, pValue } from '../../../src/stats/snooping/p-values.ts';
import { createScorer } from '../../../src/stats/snooping/scoring/scorer.ts';
import { defineStudy } from '../../../src/stats/snooping/study/define.ts';
import { toSeries } from '../../../src/stats/snooping/study/inputs.ts';
import { summarize } from '../../../src/stats/snooping/summary.ts';
import vectors from '../../fixtures/vectors.json' with { type: 'json' };
import { createUniform } from '../../support/random.ts';
import { indicesOf } from './slow-twin.ts';

const { n, B, q, input, benchmark, models } = vectors;

test("ran2 gives the integers of GSL's gsl_rng_ran2", () => {
  const { seed, firstIntegers, integer10000 } = vectors.ran2;
  const draws = Array.from({ length: 10_000 }, createUniform('ran2', seed));
  expect(draws.slice(0, 3)).toEqual(firstIntegers.map((integer) => integer / 2147483563));
  expect(draws.at(-1)).toBe(integer10000 / 2147483563);
});

test.each(vectors.cases)('$rng and $measure give the known answers, bit for bit', (known) => {
  const { rng, seed, measure } = known;
  const resamples = drawResamples({ n, B, q, rng, seed });
  const study = defineStudy({ input, n, benchmark, measures: [measure], platformLogarithms: true });
  const series = models.map((values) => toSeries(input, values, n, 'a model'));
  const [scores] = createScorer(study, resamples).score(series);
  const summary = summarize(scores, study.spaThreshold);
  const { statistic, lower, consistent, upper } = summary.spa;
  const p = (draws, observed) => pValue(countExceedances(draws, observed), B);

  expect({
    rng,
    seed,
    measure,
    firstResample: indicesOf(resamples).at(0),
    lastResample: indicesOf(resamples).at(-1),
    v: [...scores.v],
    models: summary.models,
    V: summary.V,
    maxima: [...summary.maxima],
    pValue: p(summary.maxima, summary.V),
    spa: {
      statistic,
      lower: p(lower, statistic),
      consistent: p(consistent, statistic),
      upper: p(upper, statistic),
    },
  }).toEqual(known);
});
