import { InputError } from '../errors.ts';
import { quoteSome } from '../wording.ts';
import { fromNumbers } from './dates/labels.ts';
import { findIdentifiers } from './layout/identifiers.ts';
import { indexKind } from './layout/indexes.ts';
import { findIntervals } from './layout/intervals.ts';
import type { ReadOptions, TableOptions } from './options.ts';
import { COLUMNS, tableError } from './remedies.ts';
import type { Frame } from './stages.ts';
import type { Column } from './table.ts';

/**
 * Leaves out the columns that only count or date the rows, unless the user has named them: taken for a model,
 * one would beat any benchmark. The best of them gives the periods to a frame that has none.
 */
export function setIndexesAside(frame: Frame, options: ReadOptions): Frame {
  if (options.columns?.length) return frame;
  const kinds = frame.columns.map((column) =>
    column.name === options.price ? undefined : indexKind(column),
  );
  const indexes = frame.columns.filter((_, k) => kinds[k]);
  if (indexes.length === 0) return frame;
  if (indexes.length === frame.columns.length) {
    throw new InputError(
      `There is no series to read, only what counts or dates the rows: ${quoteSome(indexes.map(({ name }) => name))}. ` +
        'To read such a column as a series, list it in columns.',
    );
  }
  const ofKind = (kind: string) => frame.columns.filter((_, k) => kinds[k] === kind);
  const period =
    frame.labels || options.periodColumn === 'none'
      ? undefined
      : [...ofKind('time'), ...ofKind('steps')].find(
          ({ values }) => values.every(Number.isFinite) && new Set(values).size === values.length,
        );
  const indexColumns = [
    ...(frame.facts.indexColumns ?? []),
    ...indexes.filter((column) => column !== period).map(({ name }) => name),
  ];
  const numbers = period && [...period.values];
  return {
    ...frame,
    columns: frame.columns.filter((_, k) => !kinds[k]),
    ...(numbers && {
      labels: (options.dateOrigin === 'none' && fromNumbers(numbers, period.name)) || numbers,
    }),
    facts: {
      ...frame.facts,
      ...(period && { periodColumn: period.name }),
      ...(indexColumns.length > 0 && { indexColumns }),
    },
  };
}

/** Leaves out identifiers and the bounds of intervals, where every other column will be a model. */
export function setNonModelsAside(frame: Frame, { columns: listed, named, price }: TableOptions): Frame {
  if (listed?.length || !named) return frame;
  const isFree = ({ name }: Column) => name !== price && !named.includes(name);
  // In a long table, each column was named as a model.
  const ids = frame.facts.modelColumn ? [] : findIdentifiers(frame.columns, isFree);
  const intervals = findIntervals(frame.columns, isFree);
  const aside = new Set([...ids, ...intervals]);
  if (aside.size === 0) return frame;
  const namesOf = (columns: Iterable<Column>) => Array.from(columns, ({ name }) => name);
  const columns = frame.columns.filter((column) => !aside.has(column));
  if (!columns.some(isFree)) {
    throw tableError(
      'no-models',
      `There is no model to read, only identifiers or the bounds of intervals: ${quoteSome(namesOf(aside))}.`,
      COLUMNS,
    );
  }
  return {
    ...frame,
    columns,
    facts: {
      ...frame.facts,
      ...(ids.length > 0 && { idColumns: [...(frame.facts.idColumns ?? []), ...namesOf(ids)] }),
      ...(intervals.length > 0 && { intervalColumns: namesOf(intervals) }),
    },
  };
}
