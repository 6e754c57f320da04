import { expect, it } from 'vitest';
import { autocorrelatedRates } from '../../../bench/replicate/pitarakis/size.ts';

it('warns of autocorrelated losses, and nears its size with automatic lags', () => {
  const rates = autocorrelatedRates({ n: 500, rho: 0.5 }, 2000);
  expect(rates.none).toBeGreaterThan(0.2);
  expect(rates.unwarned).toBeLessThan(0.01);
  expect(rates.both).toBeGreaterThan(0.99);
  expect(rates.trusted).toBeLessThan(0.075);
  expect(rates.auto).toBeLessThan(0.075);
}, 60_000);

it('seldom warns of independent losses, and keeps its size on them', () => {
  const rates = autocorrelatedRates({ n: 500, rho: 0 }, 2000);
  expect(rates.warned).toBeLessThan(0.04);
  expect(Math.abs(rates.trusted - 0.05)).toBeLessThan(0.015);
  expect(Math.abs(rates.auto - 0.05)).toBeLessThan(0.015);
}, 60_000);
