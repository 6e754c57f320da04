import { expect, test } from 'vitest';
import { drawResamples } from '../../../src/stats/resampling/stationary.ts';
import { countExceedances, pValue } from '../../../src/stats/snooping/p-values.ts';
import { createScorer } from '../../../src/stats/snooping/scoring/scorer.ts';
import { defineStudy } from '../../../src/stats/snooping/study/define.ts';
import { summarize } from '../../../src/stats/snooping/summary.ts';
import { sample, seededNormal } from '../../support/random.ts';

const n = 500;
const B = 199;

/** How often each p-value is at most 5%, over fresh data and fresh resamples. */
function rejectionRates({ runs, q = 0.25, measure = 'mean' }, drawModels) {
  const normal = seededNormal('simulation');
  const study = defineStudy({ input: 'performance', n, measures: [measure] });
  const rates = { realityCheck: 0, naive: 0, spa: 0 };
  for (let run = 1; run <= runs; run++) {
    const scorer = createScorer(study, drawResamples({ n, B, q, rng: 'ran2', seed: run }));
    const { V, maxima, best, spa } = summarize(scorer.score(drawModels(normal))[0], study.spaThreshold);
    const share = (exceedances) => (pValue(exceedances, B) <= 0.05 ? 1 / runs : 0);
    rates.realityCheck += share(countExceedances(maxima, V));
    rates.naive += share(best.exceedances);
    rates.spa += share(countExceedances(spa.consistent, spa.statistic));
  }
  return rates;
}

/** Twenty worthless models of unit variance, with a correlation of 0.36 between any two. */
function noise(normal) {
  const market = sample(n, normal);
  return Array.from({ length: 20 }, () => market.map((common) => 0.6 * common + 0.8 * normal()));
}

test.each(['mean', 'sharpe'])(
  'on noise, %s: the Reality Check rejects about 1 in 20, the naive test far more',
  (measure) => {
    const runs = 600;
    const { realityCheck, naive } = rejectionRates({ runs, measure }, noise);
    expect(Math.abs(realityCheck - 0.05)).toBeLessThan(3 * Math.sqrt((0.05 * 0.95) / runs));
    expect(naive).toBeGreaterThan(0.3);
  },
);

test('one model four standard errors ahead is found among the noise', () => {
  const { realityCheck } = rejectionRates({ runs: 150 }, (normal) => {
    const [first, ...rest] = noise(normal);
    return [...rest, first.map((x) => x + 4 / Math.sqrt(n))];
  });
  expect(realityCheck).toBeGreaterThan(0.8);
});

test('SPA finds a good model that poor and noisy ones hide from the Reality Check', () => {
  const { realityCheck, spa } = rejectionRates({ runs: 100 }, (normal) => {
    const [first, ...rest] = noise(normal);
    return [first.map((x) => x + 3 / Math.sqrt(n)), ...rest.map((model) => model.map((x) => 5 * x - 2))];
  });
  expect(realityCheck).toBeLessThan(0.05);
  expect(spa).toBeGreaterThan(0.8);
});

test('blocks allow for serial correlation, which single draws (q = 1) mistake for skill', () => {
  const persistent = (normal) => {
    let level = 0;
    const next = () => {
      level = 0.5 * level + normal();
      return level;
    };
    return Array.from({ length: 5 }, () => sample(n, next));
  };
  expect(rejectionRates({ runs: 300, q: 0.1 }, persistent).realityCheck).toBeLessThan(0.13);
  expect(rejectionRates({ runs: 300, q: 1 }, persistent).realityCheck).toBeGreaterThan(0.25);
});
