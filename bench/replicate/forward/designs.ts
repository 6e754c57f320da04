import type { RoundData } from '../../../src/stats/forward/scoreboard.ts';
import type { ForwardStudy } from '../../../src/stats/forward/study.ts';
import type { Random } from '../../../src/stats/random.ts';

/** A forward test with one entrant, and the way in which its rounds come about. */
export interface Design {
  study: ForwardStudy;
  /** Starts a run. The function that it gives makes round t. */
  start(random: Random): (t: number) => RoundData;
}

/** The standard deviation of a daily return. */
export const SIGMA = 0.01;
const ONE_SEAT = { series: ['value'], benchmark: [0], horizon: 1, seats: 1 };

export function trading(settings: Partial<ForwardStudy> = {}): ForwardStudy {
  return { ...ONE_SEAT, input: 'weight', measure: 'mean', reach: 8 * SIGMA, ...settings };
}

export function forecasting(settings: Partial<ForwardStudy> = {}): ForwardStudy {
  return { ...ONE_SEAT, input: 'forecast', measure: 'mae', ...settings };
}

export function namesOf(series: number): string[] {
  return Array.from({ length: series }, (_, k) => `series ${k + 1}`);
}

/** A round of one series and one entrant, which sends nothing if `x` is undefined. */
export function roundOf(x: number | undefined, y: number, benchmark?: number): RoundData {
  return {
    predictions: [x === undefined ? undefined : Float64Array.of(x)],
    benchmark: benchmark === undefined ? undefined : Float64Array.of(benchmark),
    outcome: { values: Float64Array.of(y), riskFree: 0 },
  };
}

/** On returns with a mean of 0, a weight that follows from the last weight and return. */
function reacting(first: number, next: (weight: number, y: number) => number): Design {
  return {
    study: trading(),
    start(random) {
      let weight = first;
      return () => {
        const y = SIGMA * random.normal();
        const round = roundOf(weight, y);
        weight = next(weight, y);
        return round;
      };
    },
  };
}

export const momentum: Design = reacting(1, (_, y) => (y < 0 ? -1 : 1));
export const doubling: Design = reacting(0.05, (weight, y) => (y < 0 ? Math.min(2 * weight, 3.2) : 0.05));

/** Steady gains that a rare crash takes back. */
export function crashes(reach: number): Design {
  return {
    study: trading({ reach }),
    start: (random) => () =>
      roundOf(1, 0.0012 + 0.0025 * random.normal() - (random.uniform() < 0.02 ? 0.06 : 0)),
  };
}

/** Standard normal values, each the scaled sum of the last so many shocks. */
export function overlapping(random: Random, shocks: number): () => number {
  const window = Array.from(random.normals(shocks));
  return () => {
    window.shift();
    window.push(random.normal());
    return window.reduce((sum, shock) => sum + shock) / Math.sqrt(shocks);
  };
}

/** The benchmark is as far below the outcomes' centre as the entrant is above it. */
export function equallyWrong(settings: Partial<ForwardStudy> = {}, shocks = 1): Design {
  return {
    study: forecasting({ benchmark: [-0.5], ...settings }),
    start(random) {
      const outcome = overlapping(random, shocks);
      return () => roundOf(0.5, outcome());
    },
  };
}

/** Holds an asset with this yearly Sharpe ratio, against cash. The reach is eight deviations. */
export function skilledTrader(sharpe: number, periodsPerYear: number, deviation = SIGMA): Design {
  return {
    study: trading({ reach: 8 * deviation }),
    start: (random) => () => roundOf(1, deviation * (sharpe / Math.sqrt(periodsPerYear) + random.normal())),
  };
}

/** Knows enough of each independent, standard normal outcome that its absolute error is lower by the share `gain`. */
export function skilledForecaster(gain: number, series = 1): Design {
  const unknown = 1 - gain;
  const known = Math.sqrt(1 - unknown * unknown);
  return {
    study: forecasting({ series: namesOf(series), benchmark: Array(series).fill(0) }),
    start: (random) => () => {
      const forecast = random.normals(series).map((z) => known * z);
      const values = forecast.map((x) => x + unknown * random.normal());
      return { predictions: [forecast], outcome: { values, riskFree: 0 } };
    },
  };
}

/** The same for one series, at a horizon over which what it knows and what it does not both overlap. */
export function farForecaster(gain: number, horizon: number): Design {
  const unknown = 1 - gain;
  return {
    study: forecasting({ horizon }),
    start(random) {
      const [signal, noise] = [overlapping(random, horizon), overlapping(random, horizon)];
      return () => {
        const x = Math.sqrt(1 - unknown * unknown) * signal();
        return roundOf(x, x + unknown * noise());
      };
    },
  };
}

/** Knows the chance of each event, which lies `gap` to either side of the benchmark's even odds. */
export function oddsMaker(gap: number): Design {
  return {
    study: forecasting({ measure: 'brier', benchmark: [0.5] }),
    start: (random) => () => {
      const chance = 0.5 + (random.uniform() < 0.5 ? gap : -gap);
      return roundOf(chance, random.uniform() < chance ? 1 : 0);
    },
  };
}
