import { expect, test } from 'vitest';
import { NOISES } from '../../../bench/replicate/calibration/noise.ts';
import { playMonteCarlo, playNoise, playPower, simulate } from '../../../bench/replicate/sharpe/simulate.ts';

const RUNS = 200;

/** The share of runs in which one test rejects with 30 models against zero, in format 3 and in format 2. */
function rates(play, { noise, n, name }): { now: number; before: number } {
  const noises = NOISES.filter((each) => each.name === noise);
  const counts = simulate(play, { n, runs: RUNS, noises }).get(`30 × ${n} against zero, ${noise}, ${name}`);
  return { now: counts[3] / RUNS, before: counts[2] / RUNS };
}

test("SPA by Sharpe ratio keeps its size on right-skewed noise, where format 2's rule does not", () => {
  const { now, before } = rates(playNoise, { noise: 'right-skewed', n: 60, name: 'SPA' });
  expect(now).toBeLessThanOrEqual(0.07);
  expect(before).toBeGreaterThan(0.12);
});

test("it finds an edge in left-skewed returns, where format 2's rule does not", () => {
  const { now, before } = rates(playPower, { noise: 'left-skewed', n: 250, name: 'SPA' });
  // The target of 40%, less two standard errors of these few runs.
  expect(now).toBeGreaterThan(0.33);
  expect(before).toBeLessThan(0.1);
});

test("the Monte Carlo method keeps its size on left-skewed noise, where format 2's draws do not", () => {
  const { now, before } = rates(playMonteCarlo, { noise: 'left-skewed', n: 60, name: 'Reality Check' });
  expect(now).toBeLessThanOrEqual(0.07);
  expect(before).toBeGreaterThan(0.12);
});
