import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { readTable } from '../../src/tables/read.ts';
import { describeReading } from '../../src/tables/reading.ts';
import { sample, seededNormal, seededUniform } from '../support/random.ts';
import { contentOf, read, refusal } from './files.ts';

const N = 40;
const [normal, uniform] = [seededNormal('libraries'), seededUniform('libraries')];
const rows = (value) => Array.from({ length: N }, (_, t) => value(t));
const noise = () => [...sample(N, normal)];
const whole = (least, most) => rows(() => least + Math.floor((most - least + 1) * uniform()));
const date = rows((t) => new Date(Date.UTC(2022, 0, 3 + t)).toISOString().slice(0, 10));
const [a, b] = [noise(), noise()];
const plus = (values, step) => values.map((x) => x + step);

function csv(columns) {
  const names = Object.keys(columns);
  return [names, ...rows((t) => names.map((name) => columns[name][t]))].join('\n');
}

async function modelsIn(columns, options = {}) {
  return (await read(csv(columns), { named: [], ...options })).columns.map(({ name }) => name);
}

describe('a long table with its outcomes', () => {
  const long = (...lines) => ['model,date,predicted,observed', ...lines].join('\n');
  const named = ['observed'];

  test.each([{}, { modelColumn: 'model', valueColumn: 'predicted' }])(
    'has one a period: %o',
    async (options) => {
      const file = long('a,2022-01-03,1,', 'a,2022-01-04,2,7', 'b,2022-01-04,4,7', 'b,2022-01-03,3,6');
      expect(contentOf(await read(file, { named, ...options }))).toEqual({
        periods: ['2022-01-03', '2022-01-04'],
        a: [1, 2],
        b: [3, 4],
        observed: [6, 7],
      });
    },
  );

  test('is refused where they disagree', async () => {
    await expect(read(long('a,2022-01-03,1,6', 'b,2022-01-03,3,6.5'), { named })).rejects.toMatchObject(
      refusal(/"observed".*"2022-01-03" it holds 6 at line 2 and 6.5 at line 3/),
    );
  });

  const hub = [
    'model_id,reference_date,horizon,location,target_end_date,output_type,output_type_id,value,oracle_value',
    'a,2022-01-01,1,06,2022-01-08,quantile,0.5,1,5',
    'b,2022-01-01,1,06,2022-01-08,quantile,0.5,2,5',
  ];

  test("is dated, in a hub's layout, by the period that is forecast", async () => {
    const table = await read(hub.join('\n'), { named: ['oracle_value'] });
    expect(contentOf(table)).toEqual({ periods: ['2022-01-08'], a: [1], b: [2], oracle_value: [5] });
    expect(describeReading(table.reading)).toContain("The table has hubverse's layout.");
  });

  test('names the columns that tell its repeated rows apart', async () => {
    const file = [...hub, hub[1].replace(',06,', ',07,')].join('\n');
    await expect(read(file, { named: [] })).rejects.toMatchObject(refusal(/line 2 and line 4. .*"location"/));
  });
});

test("Nixtla's keys, outcomes and bounds are no models", async () => {
  const columns = {
    unique_id: rows(() => 1),
    ds: rows((t) => 50 + t),
    cutoff: rows((t) => 49 + t - (t % 4)),
  };
  const { reading, ...table } = await read(csv({ ...columns, y: b, ETS: a, 'ETS-lo-80': b }), { named: [] });
  expect(table.columns.map(({ name }) => name)).toEqual(['ETS']);
  expect(reading).toMatchObject({
    layout: 'nixtla',
    periodColumn: 'ds',
    idColumns: ['unique_id', 'cutoff'],
    outcomeColumns: ['y'],
    intervalColumns: ['ETS-lo-80'],
  });
});

describe('identifiers', () => {
  test.each([
    ['example_id', whole(0, 99_999)],
    ['userId', whole(1, 50)],
    ['ID', whole(1, 9999)],
    ['permno', whole(10_000, 93_000)],
    ['fold', rows((t) => t % 5)],
    ['fold', rows((t) => t % 2)],
    ['zip_code', whole(1000, 99_999)],
    ['seed', rows(() => 42)],
    ['question', whole(1, 5000)],
    ['anything', whole(1, 99_999)],
    ['sorted', whole(1, 99_999).sort((x, y) => x - y)],
    ['doc_id', rows((t) => `q${t}`)],
    ['commit', rows(() => Math.floor(2 ** 48 * (1 + uniform())).toString(16))],
  ])('%s is set aside, first or last', async (name, values) => {
    expect(await modelsIn({ [name]: values, a, b })).toEqual(['a', 'b']);
    expect((await read(csv({ date, a, b, [name]: values }), { named: [] })).reading.idColumns).toEqual([
      name,
    ]);
  });

  test.each([
    ['hits', { a: whole(0, 1), code: whole(0, 1), no_id: whole(0, 1) }],
    ['marks out of ten', { a: whole(0, 10), b: whole(0, 10), code: whole(0, 10) }],
    ['returns under such names', { grid: a, id: b, index: noise(), hash: noise() }],
    ['states', { CA: whole(0, 900), ID: whole(0, 90), NY: whole(0, 900) }],
    ['a curve in whole dollars', { a, b, equity: rows((t) => 100_000 + 300 * t + Math.round(200 * a[t])) }],
    ['an index of prices', { a, b, index: rows((t) => 3000 + 20 * t + Math.round(30 * a[t])) }],
    ['profits in whole dollars', { a, b, profit: whole(-9000, 9000) }],
    ['rounded forecasts', { a: plus(a, 5000), b: plus(b, 5000), rounded: whole(4000, 6000) }],
  ])('%s are kept', async (_, columns) => {
    expect(await modelsIn({ date, ...columns })).toEqual(Object.keys(columns));
  });

  test('one that is listed or named is read', async () => {
    const columns = { date, a, store_id: whole(1, 999) };
    expect(await modelsIn(columns, { columns: ['store_id', 'a'] })).toEqual(['store_id', 'a']);
    expect(await modelsIn(columns, { named: ['store_id'] })).toEqual(['a', 'store_id']);
  });

  test('names that repeat in rows without periods may be several series, and are refused', async () => {
    await expect(modelsIn({ series_id: rows((t) => `s${t % 2}`), a, b })).rejects.toThrow(/series_id/);
  });
});

describe('the bounds of an interval', () => {
  test.each([
    ['yhat', 'yhat_lower', 'yhat_upper'],
    ['mean', 'mean_ci_lower', 'mean_ci_upper'],
    ['fit', 'lwr', 'upr'],
    ['Point Forecast', 'Lo 80', 'Hi 80'],
    ['.mean', '.lower', '.upper'],
    ['arima', 'arima_lo95', 'arima_hi95'],
    ['arima', 'arimaLower', 'arimaUpper'],
    ['arima', 'arima_low', 'arima_high'],
    ['gbm', 'gbm_q10', 'gbm_q90'],
    ['gbm', 'gbm_0.05', 'gbm_0.95'],
  ])('%s has %s and %s', async (model, low, high) => {
    const columns = { date, b, [model]: a, [low]: plus(a, -1), [high]: plus(a, 1) };
    expect(await modelsIn(columns)).toEqual(['b', model]);
    expect(await modelsIn(columns, { columns: [high] })).toEqual([high]);
  });

  test('one end is enough beside its model', async () => {
    expect(await modelsIn({ date, yhat: a, yhat_upper: plus(a, 1) })).toEqual(['yhat']);
  });

  test.each([
    ['portfolios', { 'Lo 30': a, 'Hi 30': b }],
    ["rules' returns", { band: noise(), band_lower: a, band_upper: b }],
    ["rules' positions", { band_lower: whole(-1, 0), band_upper: rows(() => 1) }],
    ['leverage', { risk_low: rows((t) => 0.2 + a[t] / 100), risk_high: rows((t) => 0.9 + a[t] / 100) }],
    ['parameters', { ridge: a, 'ridge_0.1': b, 'ridge_0.9': noise() }],
  ])('%s are kept', async (_, columns) => {
    expect(await modelsIn({ date, ...columns })).toEqual(Object.keys(columns));
  });

  test("a benchmark's bound is set against the like bounds", async () => {
    const columns = { date, 'naive-hi-80': a, 'ETS-hi-80': b, 'ETS-lo-80': b };
    expect(await modelsIn(columns, { named: ['naive-hi-80'] })).toEqual(['naive-hi-80', 'ETS-hi-80']);
  });
});

test.each([
  'params,split0_test_r2,split1_test_r2\nx,0.1,0.2\ny,0.2,0.3',
  ',svm,tree\nmean_fit_time,0.1,0.2\nsplit0_test_score,0.7,0.8\nmean_test_score,0.7,0.8',
])("scikit-learn's summary is refused either way round: %#", async (file) => {
  await expect(read(file)).rejects.toMatchObject(refusal(/cv_results_.*cross_val_predict/));
});

test.each([
  ['<stata_dta><header>', 'Stata.*export delimited'],
  ['FEA1\0\0\0\0', 'Feather.*read_feather'],
  ['MATLAB 7.3 MAT-file', 'MATLAB.*writetable'],
  ['RDX3\nX\n', 'R workspace.*write.csv'],
  ['\x80\x04\x95', 'pickle.*to_csv'],
  ['\x89HDF\r\n\x1a\n', 'HDF5.*read_hdf'],
  [`${'\0'.repeat(12)}\xc2\xea\x81\x60`, 'SAS.*PROC EXPORT'],
  ['HEADER RECORD*******LIBRARY', 'SAS transport'],
  ['$FL2@(#) IBM SPSS', 'SPSS'],
  ['SQLite format 3\0', 'SQLite'],
  ['\x28\xb5\x2f\xfd', 'Zstandard.*Unpack'],
])('a format that is not read is refused by name: %#', async (start, message) => {
  await expect(readTable(Buffer.from(start, 'latin1'))).rejects.toMatchObject(refusal(new RegExp(message)));
});

test.each([
  ['arr_0.npy', /\.npz/],
  ['content.xml', /OpenDocument/],
  ['returns.csv', /zip archive.*Unpack/],
])('so is a zip file that holds %s', async (part, message) => {
  await expect(readTable(zipSync({ [part]: Uint8Array.of(1) }))).rejects.toMatchObject(refusal(message));
});

test.each(['ORCL', 'ORC', 'FEA1', 'MATLAB', 'CDF', 'X', 'RDX2', 'BZh'])(
  'a column may be called %s',
  async (name) => {
    expect((await read(`${name}\n0.5\n0.25\n`)).columns[0].name).toBe(name);
  },
);
