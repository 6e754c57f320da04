/** Fills the gaps in a test's table as its options ask, and tells the test what to offer for those that remain. */
import { InputError } from '../errors.ts';
import { FILL_BENCHMARK, FILL_FLAT } from '../stats/testing/dataset.ts';
import type { Declaration } from '../stats/testing/declaration.ts';
import { fillGaps, type GapOptions } from '../tables/gaps.ts';
import type { Table } from '../tables/table.ts';

type Options = Record<string, unknown> &
  GapOptions &
  Partial<Record<'actual' | `${'benchmark' | 'candidate'}${'Loss' | 'Error'}` | 'candidate', string>>;

/** A test's columns by their parts. Two given forecasts, errors or losses are a benchmark and one model. */
export function partsOf(test: Declaration, options: Options): GapOptions {
  // A forward test's asset earns the risk-free rate in a period that has no return.
  if (!('candidate' in test.options.shape)) return { ...options, idlesAtRate: test.name === 'sequential' };
  const { gaps, actual, benchmark, benchmarkLoss, benchmarkError, target } = options;
  if (gaps && target !== undefined)
    throw new InputError('gaps: fills given forecasts, and has no use in the regression form.');
  return {
    gaps,
    input: benchmarkLoss === undefined ? 'forecast' : 'loss',
    benchmark: benchmark ?? benchmarkLoss ?? benchmarkError,
    target: actual ?? target,
  };
}

export function withGapsFilled(test: Declaration, table: Table, options: Options): Table {
  return 'gaps' in test.options.shape ? fillGaps(table, partsOf(test, options)) : table;
}

export function withGapRemedies(test: Declaration, table: Table, options: Options): Table {
  if (!('gaps' in test.options.shape)) return table;
  const candidate = options.candidate ?? options.candidateLoss ?? options.candidateError;
  const comparesTwo = 'candidate' in test.options.shape;
  return {
    ...table,
    gapRemedies: (column) => (!comparesTwo ? [FILL_FLAT] : column === candidate ? [FILL_BENCHMARK] : []),
  };
}
