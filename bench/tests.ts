import { forecastBreak, nestedAccuracy, performanceFee, splitMining } from '../sdk/stats.ts';
import { Random } from '../src/stats/random.ts';
import { report, timed } from './report.ts';

type Data = Record<string, Float64Array>;

const regression = { target: 'y', extra: ['x'] };
const CASES: [name: string, atMost: number, run: (data: Data) => unknown][] = [
  ['nested-accuracy', 20, (data) => nestedAccuracy({ data, ...regression, split: 0.5 })],
  ['forecast-break', 200, (data) => forecastBreak({ data, target: 'y', base: ['x'] })],
  ['split-mining', 1000, (data) => splitMining({ data, ...regression })],
  ['performance-fee', 1000, (data) => performanceFee({ data, ...regression, split: 0.5 })],
];

function dataOf(rows: number): Data {
  const random = new Random('bench');
  return { x: random.normals(rows), y: random.normals(rows).map((e) => 0.005 + 0.04 * e) };
}

/** The statistical tests, with their defaults. How they grow is in scaling.ts. */
export async function benchTests(): Promise<void> {
  const data = dataOf(1000);
  for (const [name, atMost, run] of CASES) {
    report({ what: `${name}, 1,000 rows`, measured: await timed(9, () => run(data)), unit: 'ms', atMost });
  }
}
