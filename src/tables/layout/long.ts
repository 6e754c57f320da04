import { InputError } from '../../errors.ts';
import { remedy } from '../../notices.ts';
import { quote, quoteSome } from '../../wording.ts';
import { withGaps } from '../cells/codes.ts';
import { collectColumns } from '../cells/collect.ts';
import { areDates, countsFrom, isNumber, isText, mostly } from '../cells/kinds.ts';
import { checkAbsentCells, checkSize } from '../limits.ts';
import type { ReadOptions, TableOptions } from '../options.ts';
import { LONG_TABLE, PERIOD_COLUMN, tableError } from '../remedies.ts';
import { type Cell, cellsOf, type Frame, type Sheet, sampleRows } from '../stages.ts';
import { type Column, getColumn } from '../table.ts';
import { oncePerPeriod } from './beside.ts';
import { KEY_NAMES, OUTCOME_NAME, PREDICTION_NAME, targetPeriodIn } from './known.ts';
import { isPeriodName, isUnnamed, locateColumns } from './names.ts';
import { namesOfLevels, paramsByName } from './params.ts';

const MODEL_NAME =
  /^(?:models?|model[_ ]?(?:id|name)|variable|name|series|key|strategy|rule|ticker|symbol|unique_id)$/i;
const VALUE_NAME = /^(?:values?|val|obs_value)$/i;

export function isModelName(name: string): boolean {
  return MODEL_NAME.test(name);
}

const isName = (cell: Cell) => isText(cell) && !/^\d\d?:\d\d/.test(String(cell));

/** The columns of a long table: one row for each period and model. */
export interface LongRoles {
  period: string;
  model: string;
  value: string;
  /** By position, for a stacked table: its levels may lack names, and several may together name the model. */
  stack?: { period: number; levels: number[] };
}

/** Over the whole sheet, since a table that is sorted by model repeats no period for a long while. */
function hasRepeats(sheet: Sheet, column: number): boolean {
  const seen = new Set<Cell>();
  let repeated = false;
  sheet.scan(({ cells }) => {
    repeated = seen.has(cells[column]);
    seen.add(cells[column]);
    return repeated ? 'stop' : undefined;
  });
  return repeated;
}

/** Whether a period takes two rows or more on average. */
function hasRuns(sheet: Sheet, column: number): boolean {
  const seen = new Set<Cell>();
  let rows = 0;
  sheet.scan(({ cells }) => {
    seen.add(cells[column]);
    rows++;
  });
  return 2 * seen.size <= rows;
}

/** What pandas' stack() saves: the levels of an index, then the values, called 0 unless they were given a name. */
function findStack(sheet: Sheet, options: ReadOptions): LongRoles | undefined {
  const { names } = sheet;
  const value = names[names.length - 1];
  if (names.length < 3 || isUnnamed(value) || options.modelColumn !== undefined) return undefined;
  if (options.periodColumn === 'none' || (options.valueColumn ?? value) !== value) return undefined;
  if (value !== '0' && !names.slice(1, -1).some(isUnnamed)) return undefined;
  const sample = sampleRows(sheet);
  const cells = (column: number) => cellsOf(sample, column);
  const counted = names.length > 3 && isUnnamed(names[0]) && countsFrom(0, cells(0));
  const index = [...names.keys()].slice(counted ? 1 : 0, -1);
  if (index.some((column) => cells(column).every((cell) => cell === ''))) return undefined;
  const isBare = (column: number) => isUnnamed(names[column]) || /^level_\d+$/.test(names[column]);
  const period =
    options.periodColumn !== undefined
      ? index.find((column) => names[column] === options.periodColumn)
      : (index.find((column) => areDates(cells(column))) ??
        index.find((column) => isPeriodName(names[column])) ??
        index.find((column) => isBare(column) && !mostly(cells(column), isText)));
  if (period === undefined) return undefined;
  const levels = index.filter((column) => column !== period);
  if (value !== '0' && !levels.every(isBare)) return undefined;
  // A wide table that repeats a period by mistake must stay wide, and be refused.
  if (levels.some((column) => isNumber(names[column]))) return undefined;
  const worded = levels.every((column) => mostly(cells(column), isText));
  if (!(worded ? hasRepeats(sheet, period) : hasRuns(sheet, period))) return undefined;
  const rival = isBare(index[0]) && index[0] !== period && !mostly(cells(index[0]), isText);
  if (rival && options.periodColumn === undefined && !areDates(cells(period))) {
    throw tableError(
      'ambiguous-periods',
      `Either column ${index[0] + 1} or ${quote(names[period])} could hold the periods of this stacked table. ` +
        'Give the right one a name.',
      PERIOD_COLUMN,
    );
  }
  const model = levels.map((column) => names[column] || `column ${column + 1}`).join(', ');
  return { period: names[period], model, value, stack: { period, levels } };
}

const isValueName = (name: string) => VALUE_NAME.test(name) || PREDICTION_NAME.test(name);

/** A hub's table, or one of periods, models and forecasts with only outcomes beside them. */
function isLongByNames(sheet: Sheet, own: readonly string[], options: TableOptions): boolean {
  const model = own.find((name) => KEY_NAMES.entrant.test(name));
  if (model === undefined || options.periodColumn === 'none' || options.columns?.some(isValueName))
    return false;
  const hasShape =
    sheet.facts.layout === 'hubverse' || own.filter((name) => !OUTCOME_NAME.test(name)).length === 3;
  return (
    hasShape &&
    own.some(isValueName) &&
    mostly(cellsOf(sampleRows(sheet), sheet.names.indexOf(model)), isText)
  );
}

/** A table is long when the options or its names say so, or when its three columns are periods, names and numbers. */
export function findLongRoles(sheet: Sheet, options: TableOptions): LongRoles | undefined {
  if (sheet.facts.transposed) return undefined;
  const stack = findStack(sheet, options);
  if (stack) return stack;
  const named = sheet.names.filter((name) => !isUnnamed(name));
  const own = named.filter((name) => !options.named?.includes(name));
  const isKnown = named.length > 3 && options.named !== undefined && isLongByNames(sheet, own, options);
  const asked = isKnown || options.modelColumn !== undefined || options.valueColumn !== undefined;
  if (
    !asked &&
    (named.length !== 3 ||
      options.periodColumn === 'none' ||
      options.columns?.some((name) => named.includes(name)))
  )
    return undefined;
  const sample = sampleRows(sheet);
  const cells = (name: string) => cellsOf(sample, sheet.names.indexOf(name));
  let free = (asked ? own : named).filter(
    (name) => ![options.periodColumn, options.modelColumn, options.valueColumn].includes(name),
  );
  const claim = (...signs: ((name: string) => boolean)[]) => {
    const found = signs.map((sign) => free.find(sign)).find((name) => name !== undefined);
    free = free.filter((name) => name !== found);
    return found;
  };
  const repeats = (name: string) => new Set(cells(name)).size < sample.length;
  const isLast = () => free.length === 1;
  const forecastPeriod = targetPeriodIn(free);
  const dated =
    options.periodColumn ??
    claim(
      (name) => name === forecastPeriod,
      (name) => areDates(cells(name)),
      isPeriodName,
    );
  const model =
    options.modelColumn ??
    claim(
      (name) => asked && KEY_NAMES.entrant.test(name) && mostly(cells(name), isText),
      (name) =>
        MODEL_NAME.test(name) &&
        (mostly(cells(name), isText) || (repeats(name) && free.some((other) => VALUE_NAME.test(other)))),
      (name) =>
        dated !== undefined && mostly(cells(name), isName) && hasRepeats(sheet, sheet.names.indexOf(dated)),
    );
  const value =
    options.valueColumn ??
    claim(
      (name) => VALUE_NAME.test(name),
      (name) => asked && isValueName(name),
      isLast,
    );
  const period = dated ?? claim((name) => isLast() && (asked || repeats(name) || /^t$/i.test(name)));
  if (period !== undefined && model !== undefined && value !== undefined) return { period, model, value };
  if (!asked) return undefined;
  throw tableError(
    'ambiguous-long-table',
    'A long table needs a column each of periods, models and values, and not all are obvious.',
    PERIOD_COLUMN,
    ...LONG_TABLE,
  );
}

/** Frames that were joined may spell one day both with and without a time. */
export function withoutMidnight(label: Cell): Cell {
  return typeof label === 'string' && label.endsWith(':00') ? label.replace(/[ T]00:00(:00)?$/, '') : label;
}

/** Numbers each distinct item in order of first appearance. */
export function numbering<Item>(): { items: Item[]; numberOf(item: Item): number } {
  const numbers = new Map<Item, number>();
  const items: Item[] = [];
  return {
    items,
    numberOf(item) {
      if (!numbers.has(item)) {
        // An accent may be one character with its letter, or a second one. The name is the same.
        const plain = typeof item === 'string' ? (item.normalize() as Item) : item;
        const number = numbers.get(plain) ?? items.push(item) - 1;
        numbers.set(plain, number).set(item, number);
      }
      return numbers.get(item) as number;
    },
  };
}

/** Two rows give one model's value for one period. Any other column in which they differ may be why. */
function repeatedPair(sheet: Sheet, roles: LongRoles, rows: readonly number[], said: string): InputError {
  const pair: Cell[][] = [];
  let row = 0;
  sheet.scan(({ cells }) => {
    if (rows.includes(row++)) pair.push([...cells]);
    return pair.length === 2 ? 'stop' : undefined;
  });
  const apart = sheet.names.filter(
    (name, k) =>
      !isUnnamed(name) &&
      name !== roles.value &&
      name !== roles.period &&
      !OUTCOME_NAME.test(name) &&
      pair[0][k] !== pair[1][k],
  );
  if (apart.length === 0) return new InputError(said);
  const isQuantile = KEY_NAMES.quantile.test(apart[0]);
  return tableError(
    'repeated-cell',
    `${said} Those rows differ in ${quoteSome(apart, 5)}.`,
    isQuantile
      ? remedy('quantile', 'scores each row at its own quantile, with the pinball loss', apart[0])
      : remedy('averageOver', 'averages each period over the columns that tell its rows apart'),
    remedy('where', 'reads only the rows with COLUMN=VALUE'),
  );
}

/**
 * Turns a long table into one column for each model. A pair that the file lacks is a missing value,
 * and so are all of an `expected` model that it lacks.
 */
export function pivotLong(
  sheet: Sheet,
  roles: LongRoles,
  options: TableOptions,
  expected: readonly string[] = [],
): Frame {
  const { stack } = roles;
  const [periodAt, ...levelsAt] = stack
    ? [stack.period, ...stack.levels]
    : locateColumns(sheet.names, [roles.period, roles.model]);
  if (!stack && new Set([roles.period, roles.model, roles.value]).size < 3)
    throw new InputError('The periods, models and values must be in three different columns.');
  const asked = new Set([...(options.named ?? []), ...(options.columns ?? []), options.price]);
  const beside = sheet.names.filter(
    (name, k) => asked.has(name) && name !== roles.value && k !== periodAt && !levelsAt.includes(k),
  );
  const long = collectColumns(sheet, { ...options, periodColumn: 'none', columns: [roles.value, ...beside] });
  const [periods, models] = [numbering<Cell>(), numbering<string>()];
  const [rowOf, columnOf] = [new Int32Array(long.rows), new Int32Array(long.rows)];
  for (const model of expected) models.numberOf(JSON.stringify([model]));
  let next = 0;
  sheet.scan(({ cells, at }) => {
    const model = levelsAt.map((column) => String(cells[column] ?? ''));
    if (model.every((level) => level === ''))
      throw new InputError(`Column ${quote(roles.model)} names no model at ${sheet.unit} ${at}.`);
    rowOf[next] = periods.numberOf(withoutMidnight(cells[periodAt] ?? ''));
    columnOf[next++] = models.numberOf(JSON.stringify(model));
  });
  const rows = periods.items.length;
  checkSize(rows, models.items.length);
  checkAbsentCells(rows * models.items.length - long.rows);

  const levels = models.items.map((key): string[] => JSON.parse(key));
  const names = levelsAt.length > 1 ? namesOfLevels(levels) : levels.flat();
  const params = paramsByName(
    levelsAt.length > 1 ? levelsAt.map((column) => sheet.names[column]) : [],
    names,
    levels,
  );
  const columns: Column[] = names.map((name) => ({
    name,
    ...(params[name] && { params: params[name] }),
    values: new Float64Array(rows).fill(Number.NaN),
  }));
  const source = new Int32Array(rows * columns.length).fill(-1);
  const firstSeen: number[] = [];
  for (const [k, value] of long.columns[0].values.entries()) {
    const [row, column] = [rowOf[k], columnOf[k]];
    const earlier = source[column * rows + row];
    if (earlier >= 0) {
      throw repeatedPair(
        sheet,
        roles,
        [earlier, k],
        `Model ${quote(columns[column].name)} has period ${quote(periods.items[row])} twice, at ${long.place(earlier)} and ${long.place(k)}.`,
      );
    }
    source[column * rows + row] = k;
    columns[column].values[row] = value;
    firstSeen[row] ??= k;
  }
  const clash = beside.find((name) => names.includes(name));
  if (clash !== undefined)
    throw new InputError(
      `${quote(clash)} names both a column and a model in ${quote(roles.model)}. Rename one.`,
    );
  for (const column of long.columns.slice(1)) {
    const given = options.missing?.length ? withGaps(column, options.missing) : column;
    columns.push(oncePerPeriod(given, { rowOf, periods: periods.items, place: long.place }));
  }
  const byName = new Map(columns.map((column) => [column.name, column]));
  // `getColumn` is reached only to refuse a name, since it would be slow in a wide table.
  const pick = (name: string) => byName.get(name) ?? getColumn({ columns }, name);
  return {
    rows,
    columns: options.columns?.length ? [...new Set(options.columns)].map(pick) : columns,
    labels: periods.items,
    place: (row) => long.place(firstSeen[row]),
    facts: {
      ...long.facts,
      periodColumn: roles.period,
      modelColumn: roles.model,
      valueColumn: roles.value,
      ...(beside.length > 0 && { besideColumns: beside }),
    },
  };
}
