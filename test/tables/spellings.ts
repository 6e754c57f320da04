import { gzipSync } from 'node:zlib';
import { parquetWriteBuffer } from 'hyparquet-writer';
import writeWorkbook from 'write-excel-file/node';

// Each spelling turns {periods, columns} into the bytes of a file that must read back as just that.

const rowsOf = ({ periods, columns }, date = (day) => day, number = String, gap = '') => [
  ['date', ...columns.map(({ name }) => name)],
  ...periods.map((day, t) => [
    date(day),
    ...columns.map(({ values }) => (Number.isNaN(values[t]) ? gap : number(values[t]))),
  ]),
];
const join = (rows, delimiter = ',', end = '\n') => rows.map((row) => row.join(delimiter) + end).join('');
const quoted = (rows) => rows.map((row) => row.map((cell) => `"${cell}"`));
const longRows = ({ periods, columns }) =>
  columns.flatMap(({ name, values }) =>
    periods.map((day, t) => [day, name, Number.isNaN(values[t]) ? 'NA' : values[t]]),
  );
const reorder = (pattern) => (day) => day.replace(/(\d+)-(\d+)-(\d+)/, pattern);
const grouped = (locale) => (x) => x.toLocaleString(locale, { minimumFractionDigits: 4 });
const serial = (day) => Date.parse(day) / 86_400_000 + 25_569;
const orNull = (x) => (Number.isNaN(x) ? null : x);
const withHeader = (table, ...above) => join([...above, ...rowsOf(table).slice(1)]);
const namesOf = ({ columns }) => columns.map(({ name }) => name);

export const workbook = (sheets) =>
  writeWorkbook(
    Object.entries(sheets).map(([sheet, rows]) => ({
      sheet,
      data: rows.map((row) =>
        row.map((value) => (value instanceof Date ? { value, format: 'dd/mm/yyyy' } : value)),
      ),
    })),
  ).toBuffer();

export const parquet = (columnData, options = {}) =>
  new Uint8Array(parquetWriteBuffer({ columnData, rowGroupSize: 5, ...options }));

export const SPELLINGS = {
  csv: (table) => join(rowsOf(table)),
  'gzipped tsv': (table) => gzipSync(join(rowsOf(table), '\t')),
  'aligned with spaces': (table) =>
    join(
      rowsOf(table, undefined, String, '.').map((row) => row.map((cell) => cell.padStart(14))),
      ' ',
    ),
  'UTF-16 with CRLF': (table) => Buffer.from(`\uFEFF${join(rowsOf(table), '\t', '\r\n')}`, 'utf16le'),
  'Windows code page, old Mac line ends': (table) => Buffer.from(join(rowsOf(table), ',', '\r'), 'latin1'),
  'German Excel': (table) =>
    `\uFEFF${join(rowsOf(table, reorder('$3.$2.$1'), grouped('de-DE'), '#N/A'), ';')}`,
  'American, all quoted': (table) => join(quoted(rowsOf(table, reorder('$2/$3/$1'), grouped('en-US')))),
  'British, Unicode minus': (table) =>
    join(rowsOf(table, reorder('$3/$2/$1'), (x) => String(x).replace('-', '−'), 'NaN')),
  'percent signs': (table) => join(rowsOf(table, undefined, (x) => `${(100 * x).toFixed(2)}%`)),
  yyyymmdd: (table) => join(rowsOf(table, reorder('$1$2$3'))),
  'times with a zone': (table) => join(rowsOf(table, (day) => `${day} 00:00:00+09:00`)),
  'serial dates': (table) => join(rowsOf(table, serial)),
  'newest first': (table) => join([rowsOf(table)[0], ...rowsOf(table).slice(1).reverse()]),
  'pandas index': (table) => join(rowsOf(table).map((row, k) => [k ? k - 1 : '', ...row])),
  'R row names': (table) =>
    join(
      rowsOf(table, undefined, String, 'NA').map((row, k) => (k ? [`"${k}"`, ...row] : row)),
      ' ',
    ),
  'R dates as row names': (table) =>
    join(
      rowsOf(table, undefined, String, 'NA').map((row, k) => (k ? row : row.slice(1))),
      '\t',
    ),
  'notes, units and a footer': (table) =>
    `Monthly report\n\n${withHeader(table, rowsOf(table)[0], ['Units', ...namesOf(table).map(() => '%')])}\nSource: the desk\n`,
  'a column of remarks': (table) =>
    join(rowsOf(table).map((row, k) => [...row, ['Remarks', 'checked twice', ''][k && 1 + (k % 2)]])),
  'two header rows': (table) =>
    withHeader(
      table,
      ['Price', ...namesOf(table)],
      ['Ticker', ...namesOf(table).map(() => 'SPY')],
      ['Date', ...namesOf(table).map(() => '')],
    ),
  'a second table': (table) => `${join(rowsOf(table))}\nSummary\nstatistic,low,high\nmean,1,2\nspread,3,4\n`,
  long: (table) => join([['date', 'model', 'value'], ...longRows(table)]),
  'long, as pandas melts': (table) =>
    join([['', 'variable', 'date', 'ret'], ...longRows(table).map(([day, name, x], k) => [k, name, day, x])]),
  'JSON Lines': ({ periods, columns }) =>
    periods
      .map((date, t) =>
        JSON.stringify({ date, ...Object.fromEntries(columns.map(({ name, values }) => [name, values[t]])) }),
      )
      .join('\n'),
  'JSON by index': ({ periods, columns }) =>
    JSON.stringify(
      Object.fromEntries(
        periods.map((day, t) => [
          Date.parse(day),
          Object.fromEntries(columns.map(({ name, values }) => [name, values[t]])),
        ]),
      ),
    ),
  'xlsx behind a cover sheet': (table) =>
    workbook({
      Cover: [['Version', 2]],
      Data: [['Report'], [], ...rowsOf(table, (day) => new Date(day), Number, null)],
    }),
  parquet: ({ periods, columns }) =>
    parquet([
      ...columns.map(({ name, values }) => ({ name, data: values.map(orNull), type: 'DOUBLE' })),
      { name: '__index_level_0__', data: periods.map((day) => new Date(day)), type: 'TIMESTAMP' },
    ]),
};

export const spell = async (name, table) => Buffer.from(await SPELLINGS[name](table));
