import { Random } from '../../../src/stats/random.ts';
import { trimmedSplits } from '../../../src/stats/regression/splits.ts';
import { simulateLargest } from '../../../src/stats/split-mining/limit.ts';
import { upperTail } from '../../../src/stats/split-mining/tail.ts';
import { type Cell, type Replication, rateCell } from '../table.ts';
import { sizeCells } from './size.ts';

const LEVELS = [0.2, 0.1, 0.05, 0.01];
/** A row for each number of extra predictors, from 1 to 5. */
const TABLE_1 = [
  [0.4475, 0.2582, 0.1482, 0.0373],
  [0.5252, 0.3118, 0.1723, 0.0448],
  [0.5701, 0.3382, 0.1979, 0.0546],
  [0.6032, 0.3611, 0.211, 0.0528],
  [0.6157, 0.3795, 0.2195, 0.0549],
];
const TABLE_2 = [
  [0.073, 0.029, 0.013, 0.001],
  [0.059, 0.024, 0.011, 0.001],
  [0.05, 0.021, 0.001, 0.001],
  [0.046, 0.02, 0.001, 0.001],
  [0.044, 0.02, 0.001, 0.001],
];
const STEPS = 10_000;
const PAPER_PATHS = 10_000;

const simulated = new Map<string, Float64Array>();

/** The smallest p-value of each path, in rising order. Both tables read the same paths. */
function smallestPValues(q: number, paths: number): Float64Array {
  const key = `hansen-timmermann ${q} ${paths}`;
  const known = simulated.get(key);
  if (known) return known;
  const rho = Array.from({ length: q }, () => 1);
  const largest = simulateLargest({ n: STEPS, ...trimmedSplits(STEPS, 0.1) }, rho, paths, new Random(key));
  const sorted = largest.map((H) => upperTail(H, rho)).sort();
  simulated.set(key, sorted);
  return sorted;
}

type Comparison = (label: string, paper: number, level: number, sorted: Float64Array) => Cell;

/** Table 1 may differ by 0.02, or by the Monte Carlo rule where few paths make that wider. */
const rejectionRate: Comparison = (label, paper, level, sorted) => {
  const ours = { rejections: sorted.filter((p) => p <= level).length, runs: sorted.length };
  const cell = rateCell(label, { rate: paper, runs: PAPER_PATHS }, ours);
  return { ...cell, tolerance: Math.max(0.02, cell.tolerance) };
};

/** A quantile's error is read from the order statistics two binomial standard errors either side of it. */
const criticalValue: Comparison = (label, paper, level, sorted) => {
  const quantile = (share: number) => sorted[Math.max(0, Math.ceil(share * sorted.length) - 1)];
  const spread = 2 * Math.sqrt((level * (1 - level)) / sorted.length);
  const error = (quantile(Math.min(1, level + spread)) - quantile(level - spread)) / 4;
  const tolerance = 3 * error * Math.sqrt(1 + sorted.length / PAPER_PATHS) + 0.0005;
  return { label, paper, ours: quantile(level), error, tolerance };
};

function* cells(table: number[][], compare: Comparison, effort: number): Iterable<Cell> {
  for (const [row, printed] of table.entries()) {
    const sorted = smallestPValues(row + 1, Math.ceil(PAPER_PATHS * effort));
    yield* LEVELS.map((level, j) => compare(`q = ${row + 1}, α = ${level}`, printed[j], level, sorted));
  }
}

export const replications: Replication[] = [
  {
    id: 'hansen-timmermann-1',
    title: 'How often the best split rejects a true null',
    run: (effort) => cells(TABLE_1, rejectionRate, effort),
  },
  {
    id: 'hansen-timmermann-2',
    title: 'Critical values for the smallest p-value',
    run: (effort) => cells(TABLE_2, criticalValue, effort),
  },
  {
    id: 'hansen-timmermann-size',
    title: "The adjusted test on 500 simulated rows, beside Theorem 4's limit of 5%",
    run: sizeCells,
  },
];
