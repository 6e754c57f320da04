import { type Notice, notice, remedy } from '../../notices.ts';
import type { ForwardStudy, Outcome } from '../../stats/forward/study.ts';
import type { Reading } from '../../tables/reading.ts';
import { PERIOD_COLUMN, tableError } from '../../tables/remedies.ts';
import type { Column, Table } from '../../tables/table.ts';
import { quote } from '../../wording.ts';
import { periodsWanted } from './file-rows.ts';

import { filledRows, type Options, readSeries, type Wanted } from './series-file.ts';

export interface OutcomeRow extends Outcome {
  period: string;
  /** Why this row must not be posted. It may be no round, and then that does not matter. */
  fault?: Notice;
  /** For returns that were made from prices: the period of the price that they start at. */
  since?: string;
}

export interface OutcomeTable {
  outcomes: OutcomeRow[];
  notices: Notice[];
  reading?: Reading;
}

/** Reads outcomes from a wide or long table. Whether their values and periods will do is not checked here. */
export async function readOutcomeFile(
  bytes: Uint8Array,
  study: Wanted & Pick<ForwardStudy, 'series'>,
  options: Options,
): Promise<OutcomeTable> {
  const { table, riskFree, faults, starts, notices } = await readSeries(bytes, study, options);
  if (!table.periods && options.period === undefined)
    throw tableError(
      'no-periods',
      'The file does not say which period its outcomes are of.',
      remedy('period', 'names it'),
      PERIOD_COLUMN,
    );
  if (study.input === 'weight' && (options.levels ?? options.price) === undefined)
    refusePrices(table.columns);
  const rows = Array.from({ length: table.rows }, (_, row) => row);
  if (study.input === 'weight')
    for (const row of rows.slice(0, filledRows(table))) faults[row] ??= missingReturn(table, row);
  const outcomes = Array.from(periodsWanted(rows, table.periods, options.period), ([row, period = '']) => ({
    period,
    values: Float64Array.from(table.columns, ({ values }) => values[row]),
    riskFree: riskFree?.[row] ?? (typeof options.riskFree === 'number' ? options.riskFree : 0),
    ...(faults[row] && { fault: faults[row] }),
    ...(starts?.[row] !== undefined && { since: starts[row] }),
  }));
  return { outcomes, notices, reading: table.reading };
}

function missingReturn({ columns }: Table, row: number): Notice | undefined {
  const lacking = columns.find(({ values }) => Number.isNaN(values[row]));
  const fill = remedy('gaps', 'gives an asset that did not trade the risk-free rate', 'flat');
  return lacking && notice('gap', `series ${quote(lacking.name)}: a return cannot be missing.`, fill);
}

/** Whether values are never negative, and average more than returns `plausibly` could. */
export function lookLikePrices(values: readonly number[], plausibly: number): boolean {
  const known = values.filter((x) => !Number.isNaN(x));
  return known.every((x) => x > 0) && known.reduce((sum, x) => sum + x, 0) > plausibly * known.length;
}

/** A price that is posted as a return stays in the log for good, even once it is corrected. */
function refusePrices(columns: readonly Column[]): void {
  const all = columns.flatMap(({ values }) => Array.from(values));
  // The file may hold a single round, so this allows more than a history does.
  if (!lookLikePrices(all, 0.5)) return;
  throw tableError(
    'not-returns',
    'The values are all positive and average over 50%, so they look like prices or percentages, not returns.',
    remedy('levels', 'reads every series as prices', true),
    remedy('price', 'reads one column of prices'),
    remedy('levels', 'takes them as returns all the same', false),
  );
}
