import type { ModelFilter, ModelRow, ModelsQuery } from '../../../api/search/models.ts';
import { InputError } from '../../../errors.ts';
import { sortRows } from '../models/table.ts';
import {
  compareValues,
  type ParameterValue,
  parameterOf,
  parametersOf,
  requireParameter,
} from './catalogue.ts';

type Test = (value: ParameterValue) => boolean;

const NUMBER = /^[+-]?(\d+(\.\d+)?|\.\d+)(e[+-]?\d+)?$/i;

/** NaN for text that is no number. */
function numberIn(text: string): number {
  return NUMBER.test(text.trim()) ? Number(text) : Number.NaN;
}

/** A name may hold an equals sign itself, so the longest known one that fits is taken. */
function nameIn(condition: string, rows: readonly ModelRow[]): string | undefined {
  const fitting = parametersOf(rows).filter(({ name }) => condition.startsWith(`${name}=`));
  return fitting.sort((a, b) => b.name.length - a.name.length)[0]?.name;
}

function parseCondition(given: string, rows: readonly ModelRow[]): { name: string; test: Test } {
  const refuse = (why: string) => new InputError(`where: ${JSON.stringify(given.slice(0, 80))} ${why}`);
  const condition = nameIn(given, rows) === undefined ? given.trim().replace(/ ?= ?/, '=') : given;
  let name = nameIn(condition, rows);
  if (name === undefined) {
    if (!/^[^=]*[^=<>!]=/.test(condition))
      throw refuse('must be NAME=VALUE or NAME=LOW..HIGH, where either end may be left out');
    name = condition.slice(0, condition.indexOf('='));
    requireParameter(rows, name, 'where');
  }
  const text = condition.slice(name.length + 1);
  const ends = text.split('..');
  const isValue = parametersOf(rows).some((each) => each.name === name && each.values.has(text));
  if (ends.length === 1 || isValue) {
    const number = numberIn(text);
    return { name, test: (value) => (typeof value === 'number' ? value === number : String(value) === text) };
  }
  const [low, high] = [-Infinity, Infinity].map((open, k) => (ends[k].trim() ? numberIn(ends[k]) : open));
  if (ends.length > 2 || text.includes('...') || Number.isNaN(low) || Number.isNaN(high))
    throw refuse('is neither a value of that parameter nor a range of numbers, such as 5..20');
  if (low > high) throw refuse('must give the lower end first');
  return { name, test: (value) => typeof value === 'number' && value >= low && value <= high };
}

/** The models that pass a filter, in the order given. */
export function filterModels(
  rows: readonly ModelRow[],
  { search, team, where = [] }: ModelFilter,
): readonly ModelRow[] {
  const wanted = search?.trim().toLowerCase();
  if (!wanted && !team && where.length === 0) return rows;
  const byName = new Map<string, Test[]>();
  for (const { name, test } of where.map((condition) => parseCondition(condition, rows)))
    byName.set(name, [...(byName.get(name) ?? []), test]);
  const conditions = [...byName];
  const isFound = (value: ParameterValue) =>
    String(value)
      .toLowerCase()
      .includes(wanted ?? '');
  const kept = rows.filter(
    (row) =>
      (!team || row.team === team) &&
      conditions.every(([name, tests]) => {
        const value = parameterOf(row, name);
        return value !== undefined && tests.some((test) => test(value));
      }) &&
      (!wanted || isFound(row.name) || Object.values(row.params ?? {}).some(isFound)),
  );
  // The same array keeps its catalogue of parameters.
  return kept.length === rows.length ? rows : kept;
}

/** Sorts the models that were kept of all the rows. */
export function sortModels(
  kept: readonly ModelRow[],
  rows: readonly ModelRow[],
  query: Pick<ModelsQuery, 'sort' | 'sortParam' | 'order'>,
): ModelRow[] {
  const { sort, sortParam, order } = query;
  if (!sortParam) return sortRows(kept, query);
  requireParameter(rows, sortParam, 'sortParam');
  const sign = order === 'desc' ? -1 : 1;
  return sortRows(kept, { sort })
    .map((row) => ({ row, value: parameterOf(row, sortParam) }))
    .sort(({ value: a }, { value: b }) =>
      a === undefined || b === undefined
        ? Number(a === undefined) - Number(b === undefined)
        : sign * compareValues(a, b),
    )
    .map(({ row }) => row);
}
