import { InputError } from '../errors.ts';
import type { Dataset } from '../stats/testing/dataset.ts';
import { readPeriods } from './dates/canonical.ts';
import { periodFilter } from './dates/range.ts';
import type { Table } from './table.ts';

/** A table as the statistical tests take it. Its periods must be canonical and oldest first. */
export function datasetOf({
  columns,
  periods,
  place,
  gapRemedies,
}: Pick<Table, 'columns' | 'periods'> & Partial<Pick<Table, 'place' | 'gapRemedies'>>): Dataset {
  const rows = columns[0]?.values.length ?? 0;
  return {
    rows,
    columns,
    periods,
    gapRemedies,
    place: place ?? ((row) => `row ${row + 1}${periods ? ` (${periods[row]})` : ''}`),
    between(bounds) {
      if (bounds.from === undefined && bounds.to === undefined) return { start: 0, end: rows };
      if (!periods) throw new InputError('The options from and to need periods, and the data has none.');
      // A panel repeats its periods.
      const distinct = [...new Set(periods)];
      const all = [...distinct.keys()];
      const inside = all.filter(periodFilter(readPeriods(distinct, {}), all, bounds)).map((k) => distinct[k]);
      if (inside.length === 0) {
        throw new InputError(
          `No row lies between from and to. The data runs from ${periods[0]} to ${periods[rows - 1]}.`,
        );
      }
      return { start: periods.indexOf(inside[0]), end: periods.lastIndexOf(inside[inside.length - 1]) + 1 };
    },
  };
}
