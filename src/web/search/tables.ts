// The tables of a search that the pages and the archive both give as CSV.

import { parameterOf, parametersOf } from '../../analysis/search/parameters/catalogue.ts';
import type { ModelRow } from '../../api/search/models.ts';
import type { EntryRow } from '../../api/search/state.ts';
import { batchesOf } from '../../http/stream.ts';
import type { Entry } from '../../ledger/search/entries.ts';
import type { CsvTable } from '../csv.ts';
import { describeEntry, remarkOf } from './words.ts';

/** The commonest parameters get a column each. The column `params` holds them all. */
const PARAMETER_COLUMNS = 100;

export function modelsTable(rows: readonly ModelRow[]): CsvTable {
  const fields = [
    'number',
    'name',
    'team',
    'entry',
    'value',
    'advantage',
    't',
    'naivePValue',
    'adjustedPValue',
    'params',
  ];
  const names = parametersOf(rows)
    .slice(0, PARAMETER_COLUMNS)
    .map(({ name }) => name);
  // The prefix keeps a user's name from repeating one of ours, or from starting a formula.
  const column = (name: string) => `params.${name}`;
  function* batches() {
    for (const batch of batchesOf(rows)) {
      yield batch.map((row) => ({
        ...row,
        params: row.params && JSON.stringify(row.params),
        ...Object.fromEntries(names.map((name) => [column(name), parameterOf(row, name)])),
      }));
    }
  }
  return { fields: [...fields, ...names.map(column)], batches: batches() };
}

export const LOG_FIELDS: string[] = [
  'index',
  'time',
  'team',
  'type',
  'what',
  'status',
  'remark',
  'measure',
  'models',
  'pValue',
  'pValueIncludingWithdrawn',
  'pValueVerifiedOnly',
];

export function logRow(entry: Entry, { status, after }: Pick<EntryRow, 'status' | 'after'>): object {
  const { index, time, team, type } = entry;
  return {
    ...{ index, time, team, type, status, what: describeEntry(entry), remark: remarkOf(entry) },
    ...after,
    pValueIncludingWithdrawn: (after.includingWithdrawn ?? after).pValue,
    pValueVerifiedOnly: (after.verifiedOnly ?? after).pValue,
  };
}
