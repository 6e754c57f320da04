import { ndtri } from '#cephes';
import { Random } from '../random.ts';
import { mean } from '../regression/long-run-variance.ts';
import { forecastStake } from './forecasts.ts';
import type { ForwardStudy } from './study.ts';

// What a round is worth to an entrant of a stated skill, on normal data. It serves to plan a test, and is not stored.

/** d and b in equally likely rounds. */
export interface StakeLaw {
  payoffs: Float64Array;
  allowances: Float64Array;
}

/** Fibonacci numbers, whose lattice covers the unit square far more evenly than random points do. */
const [STRIDE, POINTS] = [2584, 4181];
/** More quantiles than this change the law little. */
const MOST_QUANTILES = 5;
/** The mean over more series than this is as good as normal. */
const MOST_SERIES = 16;

function overLattice(stakeAt: (u: number, angle: number) => { payoff: number; allowance: number }): StakeLaw {
  const law = { payoffs: new Float64Array(POINTS), allowances: new Float64Array(POINTS) };
  for (let i = 0; i < POINTS; i++) {
    const stake = stakeAt((i + 0.5) / POINTS, (2 * Math.PI * (((i * STRIDE) % POINTS) + 0.5)) / POINTS);
    law.payoffs[i] = stake.payoff;
    law.allowances[i] = stake.allowance;
  }
  return law;
}

/** The radius of Box and Muller's transform. */
const radiusAt = (u: number): number => Math.sqrt(-2 * Math.log(u));

/** A portfolio against cash. Its return has this deviation and Sharpe ratio in a round, and can fall by `worst`. */
export function traderLaw({
  deviation,
  sharpe,
  worst,
}: Record<'deviation' | 'sharpe' | 'worst', number>): StakeLaw {
  return overLattice((u, angle) => ({
    payoff: Math.log1p(Math.max(-worst, deviation * (sharpe + radiusAt(u) * Math.cos(angle)))),
    allowance: -Math.log1p(-worst),
  }));
}

/**
 * A forecaster whose mean loss is lower by the share `gain`, because it knows a part of each outcome. The benchmark's
 * errors are standard normal, so `reach` counts their deviations; for `brier` the benchmark gives even odds.
 */
export function forecasterLaw(
  study: ForwardStudy,
  { gain, reach }: { gain: number; reach: number },
): StakeLaw {
  const { measure, quantiles: all = [0.5] } = study;
  const kept = Math.min(all.length, MOST_QUANTILES);
  const quantiles = Array.from({ length: kept }, (_, k) => all[Math.floor(((k + 0.5) * all.length) / kept)]);
  const one = { ...study, series: ['value'], quantiles, scale: undefined, reach };
  const benchmark = Float64Array.from(quantiles, (tau) => (measure === 'brier' ? 0.5 : ndtri(tau)));
  const [forecast, outcome, bySeries] = [new Float64Array(kept), new Float64Array(1), new Float64Array(1)];
  const unknown = measure === 'mse' ? Math.sqrt(1 - gain) : 1 - gain;
  const known = Math.sqrt(1 - unknown * unknown);
  const law = overLattice((u, angle) => {
    if (measure === 'brier') {
      forecast[0] = 0.5 + Math.sqrt(gain / 2) * Math.cos(angle);
      outcome[0] = u < forecast[0] ? 1 : 0;
    } else {
      const signal = known * radiusAt(u) * Math.cos(angle);
      for (let k = 0; k < kept; k++) forecast[k] = signal + unknown * benchmark[k];
      outcome[0] = signal + unknown * radiusAt(u) * Math.sin(angle);
    }
    return forecastStake(one, { benchmark, outcome }, forecast, bySeries);
  });
  return averagedOver(law, study.series.length);
}

/** The law of the mean over so many independent series. */
function averagedOver(law: StakeLaw, series: number): StakeLaw {
  if (series === 1) return law;
  const random = new Random('series');
  const keys = Float64Array.from(law.payoffs, () => random.uniform());
  const shuffled = Array.from(keys.keys()).sort((a, b) => keys[a] - keys[b]);
  const drawn = Math.min(series, MOST_SERIES);
  const average = (values: Float64Array) => {
    const centre = mean(values);
    return values.map((_, i) => {
      let sum = 0;
      for (let k = 0; k < drawn; k++) sum += values[shuffled[(i + k) % POINTS]] - centre;
      return centre + sum / Math.sqrt(drawn * series);
    });
  };
  return { payoffs: average(law.payoffs), allowances: average(law.allowances) };
}
