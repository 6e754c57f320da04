import type { z } from 'zod';
import type { Declaration } from '../../src/stats/testing/declaration.ts';
import { runDeclared } from '../../src/stats/testing/run.ts';
import { datasetOf } from '../../src/tables/dataset.ts';

/** One figure of a paper, beside ours. */
export interface Cell {
  label: string;
  paper: number;
  ours: number;
  /** The Monte Carlo standard error of ours. */
  error: number;
  /** How far apart they may be. Fixed by a rule before the run, never by its result. */
  tolerance: number;
  /** For a target that is only a bound: the side on which ours may be any distance away. */
  mayBe?: 'lower' | 'higher';
}

export interface Replication {
  /** Such as 'pitarakis-1'. */
  id: string;
  title: string;
  /** `effort` scales the number of runs: 1 for the figures in the docs, far less in the tests. */
  run(effort: number): Iterable<Cell>;
}

export function misses({ paper, ours, tolerance, mayBe }: Cell): boolean {
  if (mayBe === 'lower' ? ours < paper : mayBe === 'higher' && ours > paper) return false;
  return !(Math.abs(ours - paper) <= tolerance);
}

/** A rejection rate. It may differ by three standard errors of the difference of two simulations, and the paper's rounding. */
export function rateCell(
  label: string,
  paper: { rate: number; runs: number },
  ours: { rejections: number; runs: number },
): Cell {
  const rate = ours.rejections / ours.runs;
  const pooled = (ours.rejections + paper.rate * paper.runs) / (ours.runs + paper.runs);
  const tolerance = 3 * Math.sqrt(pooled * (1 - pooled) * (1 / ours.runs + 1 / paper.runs)) + 0.0005;
  return {
    label,
    paper: paper.rate,
    ours: rate,
    error: Math.sqrt((rate * (1 - rate)) / ours.runs),
    tolerance,
  };
}

/** A share of some runs, with its standard error. */
export function shareOf(count: number, runs: number): Pick<Cell, 'ours' | 'error'> {
  const ours = count / runs;
  return { ours, error: Math.sqrt((ours * (1 - ours)) / runs) };
}

/** Runs a declared test on plain columns, as the product does. */
export function runOn<Options extends z.ZodObject, Result extends z.ZodObject>(
  test: Declaration<string, Options, Result>,
  columns: Record<string, ArrayLike<number>>,
  options: z.input<Options>,
  periods?: string[],
): z.output<Result> {
  const named = Object.entries(columns).map(([name, values]) => ({
    name,
    values: Float64Array.from(values),
  }));
  return runDeclared(test, datasetOf({ columns: named, periods }), test.options.parse(options));
}
