import type { FileMetaData } from 'hyparquet';
import { areNumericDates } from '../../cells/kinds.ts';
import type { Column } from '../../table.ts';
import { type ArrowTimes, arrowTimes } from './arrow-times.ts';

interface PandasNote {
  index_columns?: (string | { name: string | null; start: number; stop: number; step: number })[];
  column_indexes?: { name: string | null }[];
  columns?: { field_name: string; numpy_type?: string; metadata?: { timezone?: string } }[];
}

/** What a writer notes beside its columns, since Parquet has no place for it. */
export interface Notes extends ArrowTimes {
  indexes: string[];
  /** A RangeIndex of years or the like, which is not stored as a column. */
  range?: { name: string; labels: number[] };
  /** Of the columns that hold pandas' periods. */
  frequencies: Map<string, string>;
  /** The names of the levels of the column names. */
  levels: string[];
}

export function readNotes({ key_value_metadata: notes }: FileMetaData, rows: number): Notes {
  const noted = (name: string) => notes?.find(({ key }) => key === name)?.value;
  const pandas: PandasNote = JSON.parse(noted('pandas') ?? '{}');
  const { columns = [], index_columns: indexes = [], column_indexes: levels = [] } = pandas;
  const schema = noted('ARROW:schema');
  const { zones, durations }: ArrowTimes = schema
    ? arrowTimes(schema)
    : { zones: new Map(), durations: new Map() };
  const frequencies = new Map<string, string>();
  for (const { field_name: name, numpy_type: type, metadata } of columns) {
    if (metadata?.timezone) zones.set(name, metadata.timezone);
    // fastparquet notes no Arrow schema, and stores durations as times of day in microseconds.
    if (!schema && type?.startsWith('timedelta')) durations.set(name, 1000n);
    const period = /^period\[(.+)\]$/.exec(type ?? '');
    if (period) frequencies.set(name, period[1]);
  }
  // The note outlives a filter of the rows, and then no longer describes them.
  const range = indexes
    .filter((index) => typeof index !== 'string')
    .find(({ start, stop, step }) => start !== 0 && Math.ceil((stop - start) / step) === rows);
  const labels = range ? Array.from({ length: rows }, (_, row) => range.start + row * range.step) : [];
  return {
    indexes: indexes.filter((index) => typeof index === 'string'),
    range:
      rows > 1 && range && areNumericDates(labels) ? { name: String(range.name ?? ''), labels } : undefined,
    zones,
    durations,
    frequencies,
    levels: levels.map(({ name }, k) => String(name ?? `level_${k + 1}`)),
  };
}

/** pandas stores the name of a column with several levels as Python prints a tuple: ('sma', '5'). */
export function splitLevels(stored: string, levels: readonly string[]): Pick<Column, 'name' | 'params'> {
  const items = /^\((.*)\)$/s.exec(stored)?.[1].matchAll(/'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)"|[^,\s]+/g);
  const parts = [...(items ?? [])].map(([bare, single, double]) => (single ?? double ?? bare).trim());
  if (levels.length < 2 || parts.length !== levels.length) return { name: stored.trim() };
  const typed = (part: string) => (/^-?\d+(\.\d+)?$/.test(part) ? Number(part) : part);
  return {
    name: parts.filter(Boolean).join(' '),
    params: Object.fromEntries(parts.flatMap((part, k) => (part ? [[levels[k], typed(part)]] : []))),
  };
}
