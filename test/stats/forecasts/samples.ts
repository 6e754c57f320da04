import { existsSync, readFileSync } from 'node:fs';
import { Random } from '../../../src/stats/random.ts';
import { recursiveForecasts } from '../../../src/stats/regression/recursive.ts';
import { regressionSample } from '../../../src/stats/regression/sample.ts';
import { datasetOf } from '../../../src/tables/dataset.ts';
import { readTable } from '../../../src/tables/read.ts';

export const named = { actual: 'y', benchmark: 'a', candidate: 'b' };

/** y, two forecasts of it, and predictors: x moves the next y, and z is noise. */
export function simulated(n = 120, slope = 0.6) {
  const random = new Random('forecasts');
  const [x, z, u] = [0, 1, 2].map(() => [...random.normals(n)]);
  const y = u.map((shock, t) => 0.2 + slope * (x[t - 1] ?? 0) + shock);
  return { y, x, z, a: z.map((value) => 0.2 + 0.1 * value), b: y.map((_, t) => 0.1 + 0.5 * (x[t - 1] ?? 0)) };
}

export const sum = (x: number[]) => x.reduce((total, value) => total + value, 0);
export const average = (x: number[]) => sum(x) / x.length;

/** The long-run variance as a double sum over all pairs of rows. */
export function slowVariance(x: number[], lags: number, weight = (j: number) => 1 - j / (lags + 1)) {
  const centre = average(x);
  const term = (s: number, t: number) =>
    Math.abs(s - t) > lags ? 0 : weight(Math.abs(s - t)) * (x[s] - centre) * (x[t] - centre);
  return sum(x.map((_, s) => sum(x.map((_, t) => term(s, t))))) / x.length;
}

const RATES = '../shared/data';
export const hasRates = existsSync(`${RATES}/DEXUSEU.csv`);
export const randomWalk = {
  target: 'change',
  base: [],
  extra: ['level'],
  arLags: 0,
  intercept: true,
  horizon: 1,
};

/** The log exchange rate and its change, over Pitarakis's sample. */
export async function exchangeRate(series: string) {
  const bytes = readFileSync(`${RATES}/${series}.csv`);
  const table = await readTable(bytes, { from: '1999-01-04', to: '2021-07-16', dropMissing: true });
  const level = table.columns[0].values.map(Math.log);
  return { level, change: level.map((value, t) => value - level[t - 1]) };
}

export async function euroForecasts() {
  const columns = Object.entries(await exchangeRate('DEXUSEU')).map(([name, values]) => ({ name, values }));
  const { actual, small, large } = recursiveForecasts(
    regressionSample(datasetOf({ columns }), randomWalk),
    2828,
  );
  return { y: actual, a: small, b: large };
}
