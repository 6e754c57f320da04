import { breakDesign, fitDesign } from '../../../src/stats/forecast-break/model.ts';
import { estimatedDateLaw } from '../../../src/stats/forecast-break/null-law.ts';
import { scanDates } from '../../../src/stats/forecast-break/scan.ts';
import { Random } from '../../../src/stats/random.ts';
import { trimmedSplits } from '../../../src/stats/regression/splits.ts';
import { datasetOf } from '../../../src/tables/dataset.ts';
import type { Cell } from '../table.ts';
import { TABLE_3 } from './printed.ts';
import { roundedRateCell, STATISTICS } from './rates.ts';

const TRIM = 0.15;
const RUNS = 1500;
const PAPER_RUNS = 10_000;
const ROWS = [0, 0.3, 0.6, 0.9].flatMap((rho) => [0, 1, 2].map((lambda) => ({ rho, lambda })));
const COLUMNS = [120, 240, 480].flatMap((T) => [0.15, 0.25, 0.5, 0.75, 0.85].map((date) => ({ T, date })));
const MODEL = { target: 'y', base: [], arLags: 1, intercept: true, horizon: 1, breaking: 'intercept' };

type Design = (typeof ROWS)[number] & (typeof COLUMNS)[number];

/**
 * Equation 45, started in its pre-break steady state. The paper's μ₁ divides only λ by √(τ(1 − τ)); by equation 44
 * ζ^½ must be divided too, or λ = 0 would not be the null.
 */
function simulate({ rho, lambda, T, date }: Design, size: number, random: Random): Float64Array {
  const mu = (size + lambda) / (2 * Math.sqrt(T * date * (1 - date)));
  const y = new Float64Array(T + 1);
  y[0] = mu / (1 - rho) + random.normal() / Math.sqrt(1 - rho * rho);
  for (let t = 1; t <= T; t++)
    y[t] = (t <= Math.round(date * T) ? mu : -mu) + rho * y[t - 1] + random.normal();
  return y;
}

function countRejections(design: Design, runs: number): Record<'W' | 'S', number> {
  const random = new Random(`boot-pick ${Object.values(design)}`);
  const { size } = estimatedDateLaw(TRIM, 'postBreak', design.date);
  const dates = { ...trimmedSplits(design.T, TRIM), stride: 1 };
  const counts = { W: 0, S: 0 };
  for (let run = 0; run < runs; run++) {
    const data = datasetOf({ columns: [{ name: 'y', values: simulate(design, size, random) }] });
    const { W, split } = scanDates(fitDesign(breakDesign(data, MODEL)), dates, 'homoskedastic').peak;
    const law = estimatedDateLaw(TRIM, 'postBreak', split / design.T);
    if (law.pValueOfW(W) <= 0.05) counts.W++;
    if (law.pValueOfS(Math.sqrt(W) - law.size) <= 0.05) counts.S++;
  }
  return counts;
}

/** Table 3. The paper does not say what breaks or which covariance it uses; this takes those of the process. */
export function* finiteSampleTable(effort: number): Iterable<Cell> {
  const runs = Math.ceil(RUNS * effort);
  for (const [i, row] of ROWS.entries()) {
    for (const [j, column] of COLUMNS.entries()) {
      const counts = countRejections({ ...row, ...column }, runs);
      for (const name of STATISTICS) {
        const rate = TABLE_3[name][i][j];
        if (rate === null) continue;
        const label = `${name} ρ ${row.rho} λ ${row.lambda} T ${column.T} τ ${column.date}`;
        yield roundedRateCell(label, { rate, runs: PAPER_RUNS }, { rejections: counts[name], runs });
      }
    }
  }
}
