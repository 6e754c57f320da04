import { expect, test } from 'vitest';
import { verdictOf } from '../../src/web/verdict.ts';

const state = (pValue, naivePValue, others = {}) => ({
  models: 1200,
  pValue,
  monteCarloError: 0.002,
  best: { naivePValue },
  ...others,
});

test.each([
  [
    state(0.006, 0.001),
    /^The best of 1,200 models tried beats the benchmark, even allowing for the search \(p = 0.006\)\.$/,
  ],
  [state(0.4, 0.001), /looks significant alone, but does not survive/],
  [state(0.9, 0.2), /gives no evidence/],
  [
    state(0.0502, 0.001),
    /does not survive the search \(p = 0.05020\), though that is within simulation error/,
  ],
  [
    state(0.01, 0.001, { includingWithdrawn: { pValue: 0.3 } }),
    /only because models were withdrawn: with them, p = 0.300/,
  ],
  [state(0.01, 0.001, { verifiedOnly: { pValue: null } }), /rests on sealed summaries/],
  [{ pValue: null, best: null, includingWithdrawn: { pValue: 0.3 } }, /Every model has been withdrawn/],
])('the verdict is honest: %#', (given, sentence) => {
  expect(verdictOf(given, true)).toMatch(sentence);
});
