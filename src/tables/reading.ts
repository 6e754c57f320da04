import { z } from 'zod';
import { type Audience, notice, render } from '../notices.ts';
import { gapsSchema } from '../stats/testing/dataset.ts';
import { count, quote, quoteSome } from '../wording.ts';
import {
  dateOrderSchema,
  dateOriginSchema,
  decimalSchema,
  delimiterSchema,
  formatSchema,
} from './options.ts';
import { SHEET } from './remedies.ts';

const skippedRowsSchema = z.object({
  reason: z.string(),
  count: z.int(),
  places: z.array(z.string()).describe('Where the first few are'),
});

const tallySchema = z.object({ name: z.string(), cells: z.int() });

export const readingSchema = z.object({
  format: formatSchema,
  compression: z.enum(['gzip']).optional(),
  sheet: z.string().optional(),
  otherSheets: z.array(z.string()).optional(),
  encoding: z.string().optional(),
  delimiter: delimiterSchema.optional(),
  headerLine: z.int().optional().describe('The line of the column names; 0 if the file has none'),
  headerRows: z.int().optional().describe('Present when several rows together name the columns'),
  transposed: z.boolean().optional().describe('Present when the file has one row a model'),
  layout: z
    .enum(['nixtla', 'hubverse'])
    .optional()
    .describe('Present when the columns have the names of one'),
  rowsUsed: z.int(),
  rowsSkipped: z.array(skippedRowsSchema),
  shortRows: z.int().optional().describe('Rows that end early; their last cells count as missing'),
  columnsUsed: z.int(),
  indexColumns: z.array(z.string()).optional().describe('Columns left out because they only label the rows'),
  textColumns: z.array(z.string()).optional().describe('Columns left out because they hold only words'),
  idColumns: z
    .array(z.string())
    .optional()
    .describe('Columns set aside because they identify or group the rows'),
  intervalColumns: z
    .array(z.string())
    .optional()
    .describe("Columns set aside because they bound a model's interval"),
  outcomeColumns: z
    .array(z.string())
    .optional()
    .describe('Columns set aside because the layout keeps its outcomes there'),
  periodColumn: z.string().optional().describe('Empty if that column has no name'),
  periodParts: z
    .array(z.string())
    .optional()
    .describe('Present when several columns together give the periods'),
  modelColumn: z.string().optional().describe('Present when the table was long'),
  valueColumn: z.string().optional(),
  besideColumns: z
    .array(z.string())
    .optional()
    .describe('Columns that a long table repeats beside each model, and that were read once for each period'),
  keyColumns: z
    .partialRecord(z.enum(['series', 'entrant', 'quantile']), z.string())
    .optional()
    .describe('In a long table of predictions or outcomes, the column that names each of these'),
  panel: z
    .object({
      column: z.string(),
      series: z.int(),
      portfolio: z.boolean().optional(),
      clusters: z.boolean().optional(),
    })
    .optional()
    .describe('Present when series are averaged, or make a portfolio'),
  dateOrigin: dateOriginSchema.optional(),
  returnsOf: z.string().optional().describe('A column of prices that was read as returns'),
  periodKind: z.enum(['time', 'day', 'month', 'quarter', 'year', 'label']).optional(),
  firstPeriod: z.string().optional(),
  lastPeriod: z.string().optional(),
  dateOrder: dateOrderSchema.optional(),
  reordered: z.enum(['reversed', 'sorted']).optional().describe('What it took to put the oldest row first'),
  numberFormat: z
    .object({ decimal: decimalSchema, thousands: z.boolean(), percent: z.boolean() })
    .optional()
    .describe('How numbers written as text were read'),
  missingCells: z.int(),
  filled: z
    .object({ gaps: gapsSchema.unwrap(), columns: z.array(tallySchema) })
    .optional()
    .describe('How many of the missing cells were filled, in each column'),
  dropped: z
    .object({ gapsIn: z.array(z.string()), lost: z.array(tallySchema) })
    .optional()
    .describe("The values that were left out with other columns' gaps"),
});

/** How a file was read: every decision that its sender may want to check. */
export type Reading = z.infer<typeof readingSchema>;
export type Tally = z.infer<typeof tallySchema>;
export type SkippedRows = z.infer<typeof skippedRowsSchema>;

const PLACES_KEPT = 5;

/** Adds a row to the tally of rows left out, which stays small however many there are. */
export function recordSkip(skipped: SkippedRows[], reason: string, place: string): void {
  const group = skipped.find((candidate) => candidate.reason === reason);
  if (!group) skipped.push({ reason, count: 1, places: [place] });
  else if (++group.count <= PLACES_KEPT) group.places.push(place);
}

/** The reading as short sentences, one a line. */
export function describeReading(reading: Reading, audience?: Audience): string[] {
  const { headerLine, indexColumns, shortRows, missingCells } = reading;
  return [
    describeSource(reading),
    headerLine === 0 && 'There is no header, so the columns are named by position.',
    reading.otherSheets &&
      render(
        notice('other-sheets', `The other sheets are ${quoteSome(reading.otherSheets)}.`, SHEET),
        audience,
      ),
    reading.headerRows && `Each column's name is joined from ${reading.headerRows} rows.`,
    reading.transposed && 'The periods run across the top, so each row was read as a model.',
    reading.layout && `The table has ${{ nixtla: 'Nixtla', hubverse: 'hubverse' }[reading.layout]}'s layout.`,
    reading.modelColumn &&
      `The table is long: ${quote(reading.modelColumn)} names the models, and ${quote(reading.valueColumn ?? '')} holds the values.`,
    reading.besideColumns && `Read once for each period: ${quoteSome(reading.besideColumns)}.`,
    ...Object.entries(reading.keyColumns ?? {}).map(
      ([key, name]) => `Column ${quote(name)} names each row's ${key}.`,
    ),
    reading.panel?.clusters &&
      `The rows that share a value of ${quote(reading.periodColumn ?? '')} are averaged, and count as one period.`,
    reading.panel &&
      !reading.panel.clusters &&
      `The table is a panel: ${quote(reading.panel.column)} names ${reading.panel.series} series, which ${reading.panel.portfolio ? 'make one portfolio' : 'are averaged'} in each period.`,
    ...describePeriods(reading),
    reading.dateOrigin && `The dates were counts of days, with origin ${reading.dateOrigin}.`,
    reading.returnsOf && `The prices in ${quote(reading.returnsOf)} were turned into simple returns.`,
    indexColumns && `Left out as row labels: ${quoteSome(indexColumns.map((name) => name || '(no name)'))}.`,
    reading.textColumns && `Left out as text: ${quoteSome(reading.textColumns)}.`,
    reading.idColumns && `Set aside as identifiers: ${quoteSome(reading.idColumns)}.`,
    reading.intervalColumns && `Set aside as the bounds of intervals: ${quoteSome(reading.intervalColumns)}.`,
    reading.outcomeColumns && `Set aside as the outcomes: ${quoteSome(reading.outcomeColumns)}.`,
    describeNumbers(reading),
    ...reading.rowsSkipped.map(describeSkipped),
    shortRows && `The file has ${count(shortRows, 'short row')}; the cells lacking count as missing.`,
    missingCells && `No value in ${count(missingCells, 'cell')}.`,
  ].filter((line) => typeof line === 'string');
}

function describeSource(reading: Reading): string {
  const format = { csv: 'CSV', json: 'JSON', npy: 'a NumPy array', xlsx: 'a workbook', parquet: 'Parquet' }[
    reading.format
  ];
  const details = [
    reading.compression,
    reading.sheet && `sheet ${quote(reading.sheet)}`,
    reading.encoding,
    reading.delimiter && `${reading.delimiter}-separated`,
    reading.headerLine && `header on line ${reading.headerLine}`,
  ].filter(Boolean);
  const size = `${count(reading.rowsUsed, 'row')} and ${count(reading.columnsUsed, 'column')}`;
  return `Read ${size} from ${format}${details.length > 0 ? ` (${details.join(', ')})` : ''}.`;
}

function describePeriods(reading: Reading): string[] {
  const { periodColumn, periodKind, dateOrder, reordered } = reading;
  if (periodColumn === undefined) return ["There is no period column; rows keep the file's order."];
  const single = periodColumn === '' ? 'the unnamed column' : `column ${quote(periodColumn)}`;
  const source = reading.periodParts ? `columns ${quoteSome(reading.periodParts)}` : single;
  const order = dateOrder ? `, written ${dateOrder === 'mdy' ? 'month' : 'day'} first` : '';
  const kind = periodKind === 'label' ? 'labels (not dates)' : `${periodKind}s`;
  const lines = [`Periods: ${kind} from ${source}${order}, ${reading.firstPeriod} to ${reading.lastPeriod}.`];
  return reordered ? [...lines, `The rows were ${reordered} to put the oldest first.`] : lines;
}

function describeNumbers({ numberFormat }: Reading): string | undefined {
  if (!numberFormat) return undefined;
  const thousands = numberFormat.thousands ? ', thousands separators' : '';
  const percent = numberFormat.percent ? ', percent signs (1% is 0.01)' : '';
  return `Numbers: decimal ${numberFormat.decimal}${thousands}${percent}.`;
}

function describeSkipped({ reason, count: rows, places }: SkippedRows): string {
  return `Skipped ${count(rows, 'row')}, ${reason}: ${places.join(', ')}${rows > places.length ? ', …' : ''}.`;
}
