import { normalCdf } from '../../../src/stats/distributions.ts';
import { interpolate } from '../../../src/stats/forecast-break/numerics.ts';
import {
  COMPARISONS,
  type Comparison,
  NORMAL_SCORES,
  type NullRow,
} from '../../../src/stats/forecast-break/table-layout.ts';
import { type Break, LimitExperiment } from './limit.ts';

type Both<T> = Record<Comparison, T>;
type Root = { size: number; error: number };

const PILOT_ROUNDS = 8;
const LONGEST_STEP = 0.5;

/** Every 0.025, and every 0.01 near the ends, where the curves bend. */
export function breakDates(trim: number): number[] {
  const edge = Math.round(1000 * trim);
  return Array.from({ length: 1001 - 2 * edge }, (_, i) => edge + i)
    .filter((date) => date % (Math.min(date, 1000 - date) < edge + 50 ? 10 : 25) === 0)
    .map((date) => date / 1000);
}

/** One secant step toward the sizes at which Δ = 0. The two roots lie close together, so each serves as the other's second point. */
function refine(
  experiment: LimitExperiment,
  breaks: Break[],
  roots: Both<Root>[],
  paths: number,
): Both<Root>[] {
  const sums = () => ({ low: 0, high: 0, squares: 0 });
  const trials = roots.map(({ shrinkage, postBreak }) => ({
    low: shrinkage.size,
    high: Math.max(postBreak.size, shrinkage.size + 0.1),
    postBreak: sums(),
    shrinkage: sums(),
  }));
  for (let path = 0; path < paths; path++) {
    experiment.nextPath();
    for (const [i, trial] of trials.entries()) {
      const low = experiment.outcome(breaks[i], trial.low);
      const high = experiment.outcome(breaks[i], trial.high);
      for (const comparison of COMPARISONS) {
        const sum = trial[comparison];
        sum.low += low[comparison];
        sum.high += high[comparison];
        sum.squares += (low[comparison] ** 2 + high[comparison] ** 2) / 2;
      }
    }
  }
  return trials.map((trial) => {
    const root = ({ low, high, squares }: ReturnType<typeof sums>): Root => {
      const fall = Math.abs(low - high) / (trial.high - trial.low);
      const size = Math.min(
        Math.max(trial.low + low / fall, trial.low - LONGEST_STEP),
        trial.high + LONGEST_STEP,
      );
      return { size, error: Math.sqrt(squares) / fall };
    };
    return { postBreak: root(trial.postBreak), shrinkage: root(trial.shrinkage) };
  });
}

function sizesOfEqualAccuracy(experiment: LimitExperiment, breaks: Break[], paths: number): Both<Root>[] {
  let roots = breaks.map(() => ({ postBreak: { size: 2.7, error: 0 }, shrinkage: { size: 2.5, error: 0 } }));
  for (const share of [...Array(PILOT_ROUNDS).fill(0.005), 0.05, 1])
    roots = refine(experiment, breaks, roots, Math.max(500, share * paths));
  return roots;
}

function quantiles(draws: Float32Array): number[] {
  draws.sort();
  return NORMAL_SCORES.map((z) => draws[Math.floor(normalCdf(z) * draws.length)]);
}

/** ζ^½ at each date, then, on fresh paths with a break of just that size, the quantiles of √W and S. */
export function simulateTables(trim: number, dates: number[], paths: number): Both<NullRow[]> {
  const experiment = new LimitExperiment(trim, `forecast-break ${trim}`);
  const breaks = dates.map((date) => experiment.breakAt(date));
  const roots = sizesOfEqualAccuracy(experiment, breaks, paths);
  const table = (comparison: Comparison): NullRow[] => {
    const sizes = roots.map((root) => root[comparison].size);
    const draws = dates.map(() => ({ rootW: new Float32Array(paths), S: new Float32Array(paths) }));
    for (let path = 0; path < paths; path++) {
      experiment.nextPath();
      for (const [i, draw] of draws.entries()) {
        const { rootW, estimatedDate } = experiment.outcome(breaks[i], sizes[i]);
        draw.rootW[path] = rootW;
        draw.S[path] = rootW - interpolate(dates, sizes, estimatedDate); // Equation 38
      }
    }
    return draws.map(({ rootW, S }, i) => ({
      date: dates[i],
      ...roots[i][comparison],
      rootW: quantiles(rootW),
      S: quantiles(S),
    }));
  };
  return { postBreak: table('postBreak'), shrinkage: table('shrinkage') };
}
