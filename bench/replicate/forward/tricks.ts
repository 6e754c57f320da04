import { ndtri } from '#cephes';
import { type Design, equallyWrong, forecasting, roundOf, SIGMA, trading } from './designs.ts';

// Ways to win without skill. In each, the entrant's expected total is at most 0.

/** The equally wrong forecasts, where each run of so many rounds has one and the same outcome. */
export function oneShock(rounds: number): Design {
  return {
    study: equallyWrong().study,
    start(random) {
      let y = 0;
      return (t) => {
        if (t % rounds === 0) y = random.normal();
        return roundOf(0.5, y);
      };
    },
  };
}

/** Each of the equally wrong forecasts' outcomes is revised by noise, and the owner posts the revision only if it helps. */
export function helpfulRevisions(deviation: number): Design {
  return {
    study: equallyWrong().study,
    start: (random) => () => roundOf(0.5, random.normal() + Math.max(0, deviation * random.normal())),
  };
}

/** Doubles its weight, within the limit, while it is behind, and keeps to its first once it is ahead. */
export const raisingStakes: Design = {
  study: trading(),
  start(random) {
    const first = 0.05;
    let [weight, total] = [first, 0];
    return () => {
      const y = SIGMA * random.normal();
      const round = roundOf(weight, y);
      total += Math.log1p(weight * y);
      weight = total > 0 ? first : Math.min(2 * weight, 12);
      return round;
    };
  },
};

/** Triples its weight every 12 rounds, and leaves the market for good once it is two standard errors ahead. */
export const quittingAhead: Design = {
  study: trading(),
  start(random) {
    let [total, squares] = [0, 0];
    return (t) => {
      const weight = total > 2 * Math.sqrt(squares) ? 0 : Math.min(0.001 * 3 ** Math.floor(t / 12), 12);
      const y = SIGMA * random.normal();
      total += weight * y;
      squares += (weight * y) ** 2;
      return roundOf(weight, y);
    };
  },
};

/** The benchmark is the true 1% quantile. A little above it, the entrant gains in 99 rounds of 100. */
export const shadedQuantile: Design = {
  study: forecasting({ measure: 'pinball', quantiles: [0.01], benchmark: [[ndtri(0.01)]] }),
  start: (random) => () => roundOf(ndtri(0.01) + 0.01 * (1 + random.uniform()), random.normal()),
};

/**
 * A sent benchmark is in the market for 20 rounds and out for 20. The entrant makes the same trades a round earlier, so
 * it pays the same costs, and otherwise stays a hair from the benchmark, so that its mean allowance is small.
 */
export const prepaidCosts: Design = {
  study: trading({ benchmark: 'sent', cost: 0.001 }),
  start(random) {
    const held = (t: number) => Math.floor(t / 20) % 2;
    return (t) => roundOf(held(t + 1) + 1e-6, SIGMA * random.normal(), held(t));
  },
};

/**
 * The same trick where a sent benchmark moves by steps that are known in advance, and trading is dear. The
 * entrant runs ahead of it, and lets it catch up by half in each round.
 */
export const prepaidBySteps: Design = {
  study: trading({ benchmark: 'sent', cost: 0.005 }),
  start: (random) => (t) => {
    const held = Math.abs((t % 40) - 20) / 20;
    const lead = t % 20 === 0 ? 0 : (t % 40 < 20 ? -0.08 : 0.08) / 2 ** (t % 20);
    return roundOf(held + lead, SIGMA * random.normal(), held);
  },
};
