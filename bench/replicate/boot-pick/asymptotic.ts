import { estimatedDateLaw } from '../../../src/stats/forecast-break/null-law.ts';
import { criticalValue } from '../../../src/stats/forecast-break/numerics.ts';
import { type Comparison, TABLE_PATHS } from '../../../src/stats/forecast-break/table-layout.ts';
import type { Cell } from '../table.ts';
import { LimitExperiment } from './limit.ts';
import { LEVELS, type PrintedTable, TABLE_DATES } from './printed.ts';
import { roundedRateCell, STATISTICS } from './rates.ts';

const TRIM = 0.15;
const PAPER_PATHS = 50_000;
const TOLERANCE = 0.05;
const RELATIVE_TOLERANCE_OF_W = 0.04;

/** How far a critical value moves when its level moves by one Monte Carlo standard error. */
function quantileError(pValue: (x: number) => number, alpha: number): number {
  const step = Math.sqrt((alpha * (1 - alpha)) / TABLE_PATHS);
  return criticalValue(pValue, alpha - step) - criticalValue(pValue, alpha);
}

/** The product's fixed tables. */
function* criticalCells(comparison: Comparison, printed: PrintedTable): Iterable<Cell> {
  for (const [i, date] of TABLE_DATES.entries()) {
    const { size, sizeError, pValueOfW, pValueOfS } = estimatedDateLaw(TRIM, comparison, date);
    yield {
      label: `τ ${date} ζ^½`,
      paper: printed.size[i],
      ours: size,
      error: sizeError,
      tolerance: TOLERANCE,
    };
    for (const [level, alpha] of LEVELS.entries()) {
      const [W, S] = STATISTICS.map((name) => printed.critical[name][level][i]);
      const ours = criticalValue(pValueOfW, alpha);
      yield {
        label: `τ ${date} W critical ${alpha}`,
        paper: W,
        ours,
        error: Math.hypot(quantileError(pValueOfW, alpha), 2 * Math.sqrt(ours) * sizeError),
        tolerance: RELATIVE_TOLERANCE_OF_W * W,
      };
      yield {
        label: `τ ${date} S critical ${alpha}`,
        paper: S,
        ours: criticalValue(pValueOfS, alpha),
        error: quantileError(pValueOfS, alpha),
        tolerance: TOLERANCE,
      };
    }
  }
}

/** The size of the product's p-values, which take the estimated date for the true one, on fresh paths. */
function* sizeCells(comparison: Comparison, printed: PrintedTable, runs: number): Iterable<Cell> {
  const experiment = new LimitExperiment(TRIM, `size ${comparison}`);
  const lawAt = new Map<number, ReturnType<typeof estimatedDateLaw>>();
  const designs = TABLE_DATES.map((date) => ({
    date,
    truth: experiment.breakAt(date),
    size: estimatedDateLaw(TRIM, comparison, date).size,
    W: new Float64Array(runs),
    S: new Float64Array(runs),
  }));
  for (let run = 0; run < runs; run++) {
    experiment.nextPath();
    for (const design of designs) {
      const { rootW, estimatedDate } = experiment.outcome(design.truth, design.size);
      const law = lawAt.get(estimatedDate) ?? estimatedDateLaw(TRIM, comparison, estimatedDate);
      lawAt.set(estimatedDate, law);
      design.W[run] = law.pValueOfW(rootW * rootW);
      design.S[run] = law.pValueOfS(rootW - law.size);
    }
  }
  for (const [i, design] of designs.entries()) {
    for (const name of STATISTICS) {
      yield* LEVELS.map((alpha, level) =>
        roundedRateCell(
          `τ ${design.date} ${name} size ${alpha}`,
          { rate: printed.rejections[name][level][i], runs: PAPER_PATHS },
          { rejections: design[name].filter((p) => p <= alpha).length, runs },
        ),
      );
    }
  }
}

/** Tables 7 and 8. */
export function* asymptoticTable(
  comparison: Comparison,
  printed: PrintedTable,
  effort: number,
): Iterable<Cell> {
  yield* criticalCells(comparison, printed);
  yield* sizeCells(comparison, printed, Math.ceil(PAPER_PATHS * effort));
}
