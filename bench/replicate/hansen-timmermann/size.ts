import { Random } from '../../../src/stats/random.ts';
import { splitMining } from '../../../src/stats/split-mining/index.ts';
import { type Cell, runOn } from '../table.ts';

const ROWS = 500;
const RUNS = 1000;
const LEVEL = 0.05;

interface Design {
  label: string;
  horizon?: number;
  /** The target y, and extra predictors that do not help to forecast its mean. */
  draw(random: Random): Record<string, Float64Array>;
}

function autoregression(shocks: Float64Array, phi: number): Float64Array {
  let level = 0;
  return shocks.map((shock) => {
    level = phi * level + shock;
    return level;
  });
}

const DESIGNS: Design[] = [
  { label: 'One predictor', draw: (random) => ({ y: random.normals(ROWS), x: random.normals(ROWS) }) },
  {
    label: 'Three predictors',
    draw: (random) => Object.fromEntries(['y', 'a', 'b', 'c'].map((name) => [name, random.normals(ROWS)])),
  },
  {
    label: 'Error variance 1 + x²',
    draw(random) {
      const x = random.normals(ROWS);
      return { x, y: x.map((_, t) => Math.hypot(1, x[t - 1] ?? 0) * random.normal()) };
    },
  },
  {
    label: 'Horizon 4, overlapping errors',
    horizon: 4,
    draw(random) {
      const e = random.normals(ROWS + 3);
      const x = autoregression(random.normals(ROWS), 0.8);
      return { x, y: x.map((_, t) => e[t] + e[t + 1] + e[t + 2] + e[t + 3]) };
    },
  },
  {
    label: 'Root 0.99, shocks correlated −0.9',
    draw(random) {
      const y = random.normals(ROWS);
      const shocks = y.map((e) => -0.9 * e + Math.sqrt(0.19) * random.normal());
      return { y, x: autoregression(shocks, 0.99) };
    },
  },
];

/** The paper simulates only the limit. This runs the whole test, with robust errors, on data where the null is true. */
export function* sizeCells(effort: number): Iterable<Cell> {
  const runs = Math.ceil(RUNS * effort);
  for (const { label, horizon, draw } of DESIGNS) {
    const random = new Random(`split-mining size ${label}`);
    let rejections = 0;
    for (let seed = 0; seed < runs; seed++) {
      const data = draw(random);
      const extra = Object.keys(data).filter((name) => name !== 'y');
      // With 199 paths, a share of at most 5% has probability 10/200 in the limit.
      if (runOn(splitMining, data, { target: 'y', extra, horizon, B: 199, seed }).pValue <= LEVEL)
        rejections++;
    }
    const ours = rejections / runs;
    const tolerance = 3 * Math.sqrt((LEVEL * (1 - LEVEL)) / runs);
    yield { label, paper: LEVEL, ours, error: Math.sqrt((ours * (1 - ours)) / runs), tolerance };
  }
}
