import fc from 'fast-check';
import { expect, test } from 'vitest';
import { collectColumns } from '../../src/tables/cells/collect.ts';
import { PLAIN_NUMBER } from '../../src/tables/cells/numerals.ts';
import { RowStore } from '../../src/tables/cells/store.ts';
import { numberLines } from '../../src/tables/formats/csv/numbers.ts';
import { cutIntoPieces, type Pieces } from '../../src/tables/formats/csv/pieces.ts';
import { csvGrid } from '../../src/tables/formats/csv/read.ts';
import { RowSplitter } from '../../src/tables/formats/csv/rows.ts';
import { findSheet } from '../../src/tables/layout/sheet.ts';
import type { ReadOptions } from '../../src/tables/options.ts';
import { sourceOf } from '../../src/tables/source.ts';
import type { Grid, Shortcut } from '../../src/tables/stages.ts';

const encode = (text: string) => new TextEncoder().encode(text);
const piecesOf = (text: string, step?: number) => cutIntoPieces(sourceOf(encode(text)), 0, step) as Pieces;

let taken: number | undefined;
const lines = numberLines(piecesOf('0'.repeat(2000)), ',', {
  width: 1,
  numeric: [0],
  textual: [],
  decimal: () => 'point',
  take(_row, numbers) {
    taken = numbers[0];
    return true;
  },
});

/** Nothing, if the kernel leaves the numeral to Number. */
function parse(text: string): number | undefined {
  taken = undefined;
  lines.offer(0, new TextEncoder().encodeInto(text, lines.buffer).written, 1);
  return taken;
}

const isExact = (text: string) => Object.is(parse(text), Number(text));
const isExactOrLeft = (text: string) =>
  parse(text) === undefined || (PLAIN_NUMBER.test(text) && isExact(text));
const runs = (numRuns: number) => ({ seed: 1, numRuns });

test('up to 19 digits at any usual power are read as Number reads them', () => {
  const digits = fc.integer({ min: 1, max: 19 }).chain((count) => fc.bigInt(0n, 10n ** BigInt(count) - 1n));
  fc.assert(
    fc.property(digits, fc.nat(19), fc.integer({ min: -255, max: 280 }), (w, point, power) => {
      const text = `${String(w).slice(0, point)}.${String(w).slice(point)}`;
      return [`${w}`, text, `-${text}e${power}`, `+${w}E${power % 25}`, `0.000${w}`].every(isExact);
    }),
    runs(20_000),
  );
});

test('half-way between two doubles, and one digit to either side', () => {
  fc.assert(
    fc.property(fc.bigInt(2n ** 52n, 2n ** 53n - 1n), fc.nat(23), fc.nat(8), (mantissa, power, shift) => {
      const five = 5n ** BigInt(power);
      const whole = (((2n * mantissa) / five) | 1n) << BigInt(shift);
      const fraction = (2n * mantissa + 1n) * 5n ** BigInt(power % 4);
      return [-1n, 0n, 1n].every(
        (k) => isExact(`${whole + k}e${power}`) && isExact(`${fraction + k}e-${power % 4}`),
      );
    }),
    runs(10_000),
  );
});

test('what is too long, too small, too large or no numeral is never misread', () => {
  const edges = [
    '5e-324',
    '2.2250738585072011e-308',
    '1.7976931348623159e308',
    '1e999',
    '1e4294967297',
    '-0',
    '0e999',
  ];
  expect(
    [...edges, '18446744073709551617', '1.8446744073709551617'].filter((text) => !isExactOrLeft(text)),
  ).toEqual([]);
  const jumble = fc.string({ unit: fc.constantFrom(...'0000123456789..-+eE/:'), maxLength: 30, size: 'max' });
  fc.assert(
    fc.property(fc.double(), jumble, (x, text) =>
      [String(x), x.toExponential(18), x.toPrecision(21), x.toFixed(30), text].every(isExactOrLeft),
    ),
    runs(10_000),
  );
});

const CHARACTERS = { comma: ',', tab: '\t', semicolon: ';', space: ' ', pipe: '|' };
const ODD_CELLS = [
  '',
  '',
  'NA',
  'nan',
  '-NaN',
  '0',
  '-0',
  '5%',
  '1,5',
  '1.234',
  '"2"',
  ' 3',
  '4 ',
  '1e999',
  '1e-320',
  'x',
  'é',
];
const ODD_TEXT = [
  '"',
  '""',
  '"a\nb"',
  '"a" ',
  '\t',
  '\ufeff1',
  'mean',
  '#',
  '# a',
  'Note',
  'True',
  '.',
  '\r',
];
const oddCell = fc.constantFrom(...ODD_CELLS, ...ODD_TEXT);
const STYLES: ((x: number) => string)[] = [
  String,
  (x) => x.toFixed(6),
  (x) => x.toFixed(4).replace('.', ','),
  (x) => x.toExponential(18),
  (x) => String(Math.round(x)),
];
const LABELS: [string[], (row: number) => string[]][] = [
  [[], () => []],
  [['date'], (row) => [`2020-01-${10 + row}`]],
  [['""'], (row) => [`"${row + 1}"`]],
  [[], (row) => [`"${row + 1}"`]],
  [['year', 'month'], (row) => [`${2000 + Math.floor(row / 12)}`, `${(row % 12) + 1}`]],
  [['date', 'remark'], (row) => [`${20200110 + row}`, 'calm']],
];

const files = fc
  .record({
    values: fc.array(fc.array(fc.integer({ min: -1e6, max: 1e6 }), { minLength: 3, maxLength: 3 }), {
      minLength: 4,
      maxLength: 16,
    }),
    style: fc.constantFrom(...STYLES),
    labels: fc.constantFrom(...LABELS),
    delimiter: fc.constantFrom(...Object.values(CHARACTERS)),
    lineEnd: fc.constantFrom('\n', '\r\n', '\r', '\r\r\n'),
    ending: fc.constantFrom('', '\n', '\r', '\r\r', '\n\n', '\n\x1a'),
    oddCells: fc.array(fc.tuple(fc.nat(99), fc.nat(5), oddCell), { maxLength: 3 }),
    oddRows: fc.array(fc.tuple(fc.nat(99), fc.array(oddCell, { maxLength: 5 })), { maxLength: 1 }),
  })
  .map(({ values, style, labels: [names, label], delimiter, lineEnd, ending, oddCells, oddRows }) => {
    const rows = [
      [...names, 'a', '"b"', 'c'],
      ...values.map((row, k) => [...label(k), ...row.map((x) => style(x / 777_777))]),
    ];
    for (const [row, column, cell] of oddCells) rows[row % rows.length][column] = cell;
    for (const [row, cells] of oddRows) rows.splice(row % (rows.length + 1), 0, cells);
    return rows.map((cells) => cells.join(delimiter)).join(lineEnd) + ending;
  });
const choices = fc.constantFrom<ReadOptions[]>(
  {},
  {},
  { columns: ['c', 'a'] },
  { lastLine: 6 },
  { from: '2020' },
  { decimal: 'comma' },
  { periodColumn: 'none' },
);

function outcome(grid: Grid, options: ReadOptions): unknown {
  try {
    const { place, ...frame } = collectColumns(findSheet(grid, options), options);
    return { ...frame, places: Array.from({ length: frame.rows }, (_, row) => place(row)) };
  } catch (error) {
    return String(error);
  }
}

/** The whole text as one string, and each cell as a string too. */
function plainGrid(text: string, options: ReadOptions): Grid {
  const { unit, facts } = csvGrid(piecesOf(text), 'utf-8', options);
  const unified = text.replace(/\r\r?\n|\r/g, '\n');
  const refuse = (line: number) => {
    throw `InputError: A quoted cell at line ${line} is not closed properly. The file may be cut short, or need another delimiter. Setting delimiter says what separates the cells.`;
  };
  const delimiter = CHARACTERS[facts.delimiter ?? 'comma'];
  return {
    unit,
    facts,
    scan: (visit) => new RowSplitter(delimiter, visit, refuse).end(unified.replace('\x1a', '')),
  };
}

test('read from the bytes, in pieces of any size, a file gives the same table or error as from its text', () => {
  let rowsTaken = 0;
  const counting = (shortcut: Shortcut): Shortcut => ({
    ...shortcut,
    take: (...row) => shortcut.take(...row) && ++rowsTaken > 0,
  });
  fc.assert(
    fc.property(files, choices, fc.integer({ min: 1, max: 400 }), (text, options, step) => {
      const grid = csvGrid(piecesOf(text, step), 'utf-8', options);
      const scan: Grid['scan'] = (visit, shortcut) => grid.scan(visit, shortcut && counting(shortcut));
      expect(outcome({ ...grid, scan }, options)).toEqual(outcome(plainGrid(text, options), options));
    }),
    runs(1000),
  );
  expect(rowsTaken).toBeGreaterThan(1000);
}, 60_000);

test.each([0, 9, 25, 26, 27, 100])(
  'the store gives back its 40 rows when told after 14 to expect %i more',
  (more) => {
    const row = new Float64Array(2 ** 15);
    const store = new RowStore(row.length);
    for (let k = 0; k < 40; k++) {
      if (k === 14) store.expect(more);
      store.add(row.fill(k));
    }
    expect([...store.column(7)]).toEqual([...Array(40).keys()]);
  },
);
