import { readFile } from 'node:fs/promises';
import { InputError, type ReadOptions, readTable, type Table } from '../sdk/index.ts';
import type { Prices } from './rules/index.ts';

/** The longest history that a rule looks back on. */
const WARM_UP_DAYS = 250;

export interface PriceOptions extends Pick<ReadOptions, 'from' | 'to' | 'dateOrder'> {
  /** By default the column named Close, Adj Close or Price, or the only one. */
  column?: string;
}

/** Prices, and the first day on which rules trade. Earlier days are history for the rules to start from. */
export interface Market {
  prices: Prices;
  first: number;
  reading: Table['reading'];
}

function priceColumn({ columns }: Table, asked?: string): Float64Array {
  const named = (pattern: RegExp) => columns.find(({ name }) => pattern.test(name));
  const column = asked
    ? columns.find(({ name }) => name === asked)
    : (named(/^close$/i) ??
      named(/^(adj.?close|price)$/i) ??
      (columns.length === 1 ? columns[0] : undefined));
  if (!column)
    throw new InputError(
      `name the price column with --column: ${columns.map(({ name }) => name).join(', ')}`,
    );
  return column.values;
}

export async function loadMarket(
  file: string,
  { column, from, to, dateOrder }: PriceOptions,
): Promise<Market> {
  const bytes = await readFile(file);
  const table = await readTable(bytes, { fileName: file, to, dateOrder });
  const { periods } = table;
  if (!periods?.every((period) => /^\d{4}-\d\d-\d\d$/.test(period))) {
    throw new InputError(`${file} needs a column of days`);
  }
  const close = priceColumn(table, column);
  const volume = table.columns.find(({ name }) => /^volume$/i.test(name))?.values;
  // A day without a price is a holiday.
  const days = periods.map((_, row) => row).filter((row) => !Number.isNaN(close[row]));
  const prices = {
    dates: days.map((row) => periods[row]),
    close: Float64Array.from(days, (row) => close[row]),
    volume: volume && Float64Array.from(days, (row) => volume[row]),
  };
  const start = from && (await readTable(bytes, { fileName: file, from, to, dateOrder })).periods?.[0];
  const first = start
    ? Math.max(
        1,
        prices.dates.findIndex((date) => date >= start),
      )
    : Math.max(1, Math.min(WARM_UP_DAYS, days.length >> 2));
  return { prices, first, reading: table.reading };
}
