import { expect, it } from 'vitest';
import { garchRates, garchSample } from '../../../bench/replicate/pitarakis/size.ts';
import { runOn } from '../../../bench/replicate/table.ts';
import { nestedAccuracy } from '../../../src/stats/nested-accuracy/index.ts';
import { Random } from '../../../src/stats/random.ts';
import { average } from '../forecasts/samples.ts';

// The bound is 7.5% and two standard errors of 1,000 runs.
it('holds its size under GARCH errors with weights, and warns without them', () => {
  const rates = garchRates({ n: 1000, a: 0.1, b: 0.85 }, 1000);
  expect(rates.equal).toBeGreaterThan(0.1);
  expect(rates.unwarned).toBeLessThan(0.01);
  expect(rates.trusted).toBeLessThan(0.092);
  expect(rates.garch).toBeLessThan(0.092);
  expect(rates.garchAverage).toBeLessThan(0.092);
}, 120_000);

it('finds the gain that it calls detectable about as often as it says', () => {
  const random = new Random('detectable gain');
  const run = (share: number) =>
    runOn(nestedAccuracy, garchSample(random, { n: 1000, a: 0, b: 0, share }), { target: 'y', extra: ['x'] });
  const share = average(Array.from({ length: 50 }, () => Number(run(0).detectableGain?.point.share)));
  const power = average(Array.from({ length: 1000 }, () => Number(run(share).pValue <= 0.05)));
  // The corollary leaves out the noise in the gain itself, which at this size takes several points off.
  expect(Math.abs(power - 0.8)).toBeLessThan(0.1);
}, 120_000);
