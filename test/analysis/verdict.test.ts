import { expect, test } from 'vitest';
import { verdictOf } from '../../src/analysis/search/verdict/index.ts';

const view = (exceedances, own = 0) => ({
  models: 1200,
  exceedances,
  best: { exceedances: own },
  spaExceedances: null,
});
const textOf = (counted, others = {}) =>
  verdictOf({
    settings: { n: 100, B: 9999, q: 0.1 },
    measure: 'sharpe',
    state: { closed: true },
    views: { counted, includingWithdrawn: counted, verifiedOnly: counted, ...others },
  }).text;

test.each([
  [
    textOf(view(59)),
    /^By Sharpe ratio, the best of 1,200 models tried beats the benchmark, even allowing for the search \(p = 0.006\)\.$/,
  ],
  [textOf(view(4000)), /looks significant alone, but does not survive/],
  [textOf(view(9000, 2000)), /gives no evidence/],
  [textOf(view(501)), /does not survive the search \(p = 0.05020\), though that is within simulation error/],
  [
    textOf(view(99), { includingWithdrawn: view(2999) }),
    /only because models were withdrawn: with them, p = 0.300/,
  ],
  [textOf(view(99), { verifiedOnly: null }), /rests on sealed summaries/],
  [textOf(null, { includingWithdrawn: view(2999) }), /every model has been withdrawn/],
])('the verdict is honest: %#', (text, sentence) => {
  expect(text).toMatch(sentence);
});
