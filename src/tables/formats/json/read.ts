import { InputError } from '../../../errors.ts';
import { count, quote } from '../../../wording.ts';
import { areDates, areNumericDates, countsFrom, isText } from '../../cells/kinds.ts';
import { fromEpochDays } from '../../dates/canonical.ts';
import { namesByPosition } from '../../layout/names.ts';
import { checkAbsentCells, checkSize } from '../../limits.ts';
import type { Cell, Sheet } from '../../stages.ts';
import { scanOf } from '../../stages.ts';
import { instantText } from '../moments.ts';
import type { DecodedText } from '../text.ts';
import { parseJson } from './syntax.ts';

/** Every JSON shape of a table comes down to this. */
interface Shape extends Pick<Sheet, 'names' | 'periodIndex'> {
  rows: number;
  row(index: number): unknown[];
}

type Fields = Record<string, unknown>;

const SHAPES =
  'A JSON table is {column: [values]}, a list of records, {data: {column: [values]}, periods} ' +
  'or {models: [{name, values}], periods}.';

export function jsonSheet({ text, encoding }: DecodedText): Sheet {
  const shape = shapeOf(parseJson(asOneValue(text)));
  return {
    names: shape.names.map((name) => name.trim()),
    periodIndex: shape.periodIndex,
    unit: 'row',
    facts: { format: 'json', encoding },
    scan: scanOf(shape.rows, (row) => shape.row(row).map(toCell)),
  };
}

/** JSON Lines, with one record a line, as a list. Each record stays on its line, for messages. */
function asOneValue(text: string): string {
  const areLines = /^\s*\{[^\n]*\}[ \t]*[\r\n]\s*\{/.test(text);
  return areLines ? `[${text.replace(/\}(?=[ \t]*[\r\n]\s*\{)/g, '},')}]` : text;
}

function shapeOf(json: unknown): Shape {
  if (!isFields(json)) return fromTable(json);
  if (Array.isArray(json.models) && json.models.some(isFields))
    return withPeriods(fromModels(json.models), json.periods);
  const labelled = (shape: Shape): Shape =>
    Array.isArray(json.index) ? withIndex(shape, json.index) : withPeriods(shape, json.periods);
  if (isListOfLists(json.data) && Array.isArray(json.columns))
    return labelled(fromRows(json.data, json.columns.map(toCell).map(String)));
  // pandas' orient="split" for a Series.
  if (Array.isArray(json.data) && 'name' in json && !Array.isArray(json.name) && !json.data.some(isNested)) {
    const names = json.name === null ? namesByPosition(1) : [String(toCell(json.name))];
    return labelled(fromColumns(names, [json.data]));
  }
  const nested = isFields(json.data) ? Object.values(json.data) : json.data;
  const isWrapper = Array.isArray(nested) && nested.some(isNested);
  return isWrapper ? withPeriods(fromTable(json.data), json.periods) : fromTable(json);
}

function fromTable(json: unknown): Shape {
  if (isFields(json)) {
    const columns = Object.values(json);
    if (columns.length > 0 && columns.every(isFields)) return fromKeyedColumns(Object.keys(json), columns);
    const keys = Object.keys(json);
    // pandas' default for a Series: {index: value}.
    const isSeries = keys.length > 1 && !columns.some(isNested) && !keys.some(isText);
    return isSeries
      ? withIndex(fromColumns(namesByPosition(1), [columns]), keys)
      : fromColumns(keys, columns);
  }
  if (!Array.isArray(json)) throw new InputError(SHAPES);
  if (isListOfLists(json)) return fromRows(json, namesByPosition(json[0].length));
  if (!json.some(isFields)) return fromColumns(namesByPosition(1), [json]);
  return isFields(json[0]) && Array.isArray(json[0].values) ? fromModels(json) : fromRecords(json);
}

function fromColumns(names: string[], columns: unknown[]): Shape {
  const lists = columns.map((column, index): unknown[] => {
    if (Array.isArray(column)) return column;
    throw new InputError(`Column ${quote(names[index])} is not a list of values. ${SHAPES}`);
  });
  const rows = lists[0]?.length ?? 0;
  const uneven = lists.findIndex((list) => list.length !== rows);
  if (uneven >= 0) {
    throw new InputError(
      `Column ${quote(names[uneven])} has ${count(lists[uneven].length, 'value')}, but ${quote(names[0])} has ${rows}.`,
    );
  }
  return { names, rows, row: (index) => lists.map((list) => list[index]) };
}

function fromModels(models: unknown[]): Shape {
  const entries = models.map((model, index) => {
    if (isFields(model) && typeof model.name === 'string' && model.name.trim() !== '') {
      return { name: model.name, values: model.values };
    }
    throw new InputError(`Model ${index + 1} needs a name and values.`);
  });
  const names = entries.map(({ name }) => name);
  const columns = entries.map(({ values }) => values);
  return { ...fromColumns(names, columns), periodIndex: 'none' };
}

function fromRecords(items: unknown[]): Shape {
  const records = items.map((item, index) => {
    if (isFields(item)) return item;
    throw new InputError(`The item at row ${index + 1} is not a record like the others.`);
  });
  const names = allKeys(records);
  return { names, rows: records.length, row: (index) => names.map((name) => fieldOf(records[index], name)) };
}

/** pandas' default: {column: {index: value}}. */
function fromKeyedColumns(names: string[], columns: Fields[]): Shape {
  const index = allKeys(columns);
  // pandas' orient="index" nests the other way round: {index: {column: value}}.
  const labelsRows = (keys: string[]) =>
    areDates(keys) || areEpochStamps(keys) || (keys.length > 1 && areNumericDates(keys));
  if (!labelsRows(index) && (labelsRows(names) || (countsFrom(0, names) && index.every(isText)))) {
    return withIndex(fromRecords(columns), names);
  }
  const row = (at: number): unknown[] => columns.map((column) => fieldOf(column, index[at]));
  return withIndex({ names, rows: index.length, row }, index);
}

function fromRows(rows: unknown[][], names: string[]): Shape {
  const uneven = rows.findIndex((row) => row.length !== names.length);
  if (uneven >= 0) {
    throw new InputError(
      `The list at row ${uneven + 1} has ${count(rows[uneven].length, 'value')}, not ${names.length}.`,
    );
  }
  return { names, rows: rows.length, row: (index) => rows[index] };
}

function withPeriods(shape: Shape, periods: unknown): Shape {
  if (periods === undefined || periods === null) return shape;
  if (!Array.isArray(periods)) throw new InputError('The field "periods" is not a list.');
  return { ...withFirstColumn(shape, 'periods', periods), periodIndex: 0 };
}

/** Counts of seconds since 1970, or of any finer unit: too long to be the names of columns. */
function areEpochStamps(keys: readonly string[]): boolean {
  return keys.every((key) => /^-?\d+$/.test(key)) && keys.some((key) => /\d{9}/.test(key));
}

/** pandas writes an index of times as milliseconds since 1970, in UTC. Whole days are left to the period reader. */
function withIndex(shape: Shape, index: unknown[]): Shape {
  const texts = index.map((label) => String(toCell(label)));
  const areTimes =
    texts.every((text) => /^-?\d{1,13}$/.test(text)) &&
    texts.some((text) => /\d{12}/.test(text)) &&
    // Digits such as 202103010930 spell a date and a time; as milliseconds they would all fall in 1976.
    !texts.every((text) => /^(19|20)\d\d[01]\d[0-3]\d[0-2]\d[0-5]\d$/.test(text)) &&
    !fromEpochDays(texts);
  return withFirstColumn(
    shape,
    '',
    areTimes ? texts.map((text) => instantText(new Date(Number(text)))) : index,
  );
}

function withFirstColumn({ names, rows, row }: Shape, name: string, labels: unknown[]): Shape {
  if (labels.length !== rows) {
    throw new InputError(
      `The file has ${count(labels.length, 'period')} for ${count(rows, 'row')} of values.`,
    );
  }
  return { names: [name, ...names], rows, row: (index) => [labels[index], ...row(index)] };
}

function allKeys(objects: readonly Fields[]): string[] {
  const keys = new Set<string>();
  let present = 0;
  for (const object of objects) {
    for (const key of Object.keys(object)) {
      keys.add(key);
      present++;
    }
    checkSize(keys.size, 0);
  }
  checkAbsentCells(keys.size * objects.length - present);
  return [...keys];
}

function fieldOf(object: Fields, key: string): unknown {
  return Object.hasOwn(object, key) ? object[key] : null;
}

function toCell(value: unknown): Cell {
  if (typeof value === 'number') return value;
  if (value === null) return '';
  if (typeof value === 'object') return Array.isArray(value) ? '[…]' : '{…}';
  return String(value).trim();
}

function isNested(value: unknown): boolean {
  return typeof value === 'object' && value !== null;
}

function isFields(value: unknown): value is Fields {
  return isNested(value) && !Array.isArray(value);
}

function isListOfLists(value: unknown): value is unknown[][] {
  return Array.isArray(value) && value.length > 0 && value.every(Array.isArray);
}
