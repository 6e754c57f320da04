import { ndtri } from '#cephes';
import { orderStatistic } from '../order-statistic.ts';
import { Random } from '../random.ts';
import { longRunVariance, mean } from '../regression/long-run-variance.ts';
import { calibrationFactor } from '../snooping/scoring/calibration.ts';
import { evidenceDivisor, FRACTIONS, stakeCap } from './accounts.ts';
import { FEWEST_HORIZONS, plannedQ } from './planned.ts';
import type { StakeLaw } from './skilled-entrant.ts';
import type { ForwardStudy } from './study.ts';

// How many rounds give one skilled entrant an even chance of significance. Predictions are taken to overlap fully,
// so that `horizon` rounds tell no more than one. Either count is Infinity if it is above `most`.

export interface Goal extends Pick<ForwardStudy, 'horizon' | 'seats'> {
  level: number;
  most: number;
}

const PATHS = 401;
/** How often a path is looked at, in the time that the best account takes to grow enough on average. */
const LOOKS = 150;

/**
 * With the other seats empty. Each account's logarithm is taken as a random walk with the drift and spread that the law
 * gives it, all driven by the same shocks, and a step may span many rounds.
 */
export function openEndedRounds(
  { payoffs, allowances }: StakeLaw,
  { horizon, seats, level, most }: Goal,
): number {
  const typical = mean(allowances);
  const cap = stakeCap(horizon);
  const walks = FRACTIONS.map((f) => {
    const growth = allowances.map((b, i) =>
      Math.log1p(Math.min((f * b) / typical, cap) * Math.max(-1, payoffs[i] / b || 0)),
    );
    return { drift: mean(growth), spread: Math.sqrt(longRunVariance(growth, 0)) };
  });
  // The lanes move together, so one lane's accounts must reach this sum.
  const goal = ((seats / level - (seats - 1)) * evidenceDivisor(horizon)) / horizon;
  const onAverage = Math.log(goal) / Math.max(...walks.map(({ drift }) => drift));
  if (!(onAverage > 0 && onAverage * horizon < 2 * most)) return Infinity;
  const step = Math.ceil(onAverage / LOOKS);
  const random = new Random('rounds needed');
  const times = Array.from({ length: PATHS }, () => {
    for (let n = step, shocks = 0; n < 1.5 * onAverage + 1; n += step) {
      shocks += Math.sqrt(step) * random.normal();
      let sum = 0;
      for (const { drift, spread } of walks) sum += Math.exp(drift * n + spread * shocks);
      if (sum >= goal) return n;
    }
    return Infinity;
  });
  const rounds = horizon * orderStatistic(times, PATHS >> 1);
  return rounds > most ? Infinity : rounds;
}

/** With every seat taken by an independent rival. The calibration factor c is what a short test pays for resampling. */
export function plannedRounds({ payoffs }: StakeLaw, { horizon, seats, level, most }: Goal): number {
  const ratio = mean(payoffs) / Math.sqrt(longRunVariance(payoffs, 0));
  const normal = horizon * (ndtri(level / seats) / ratio) ** 2;
  if (!(ratio > 0 && normal <= most)) return Infinity;
  let rounds = Math.max(FEWEST_HORIZONS * horizon, Math.ceil(normal));
  while (rounds <= most && rounds < normal * calibrationFactor(rounds, plannedQ(horizon)) ** 2)
    rounds = Math.ceil(rounds * 1.03);
  return rounds > most ? Infinity : rounds;
}
