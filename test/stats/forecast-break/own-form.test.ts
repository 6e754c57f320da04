import { expect, test } from 'vitest';
import { runOn } from '../../../bench/replicate/table.ts';
import { recordedIn } from '../../../src/analysis/search/recorded/index.ts';
import { InputError } from '../../../src/errors.ts';
import { forecastBreak } from '../../../src/stats/forecast-break/index.ts';
import { sampleColumns, slowBreak } from './twin.ts';

const { x, y } = sampleColumns(121, 1.5);
const pairs = { X: x.slice(0, -1).map((value) => [1, value]), y: y.slice(1), latest: [1, x[120]] };
const splits = Array.from({ length: 109 }, (_, i) => 6 + i);
const periods = splits.map((split) => `${1901 + split}`);

function tableOf(breaking: number[]) {
  const fits = splits.map((split) => slowBreak(pairs, breaking, split, 'hc3'));
  const of = (key: keyof (typeof fits)[number]) => fits.map((fit) => fit[key]);
  return {
    k: splits,
    f1: of('preBreak'),
    f2: of('postBreak'),
    v1: of('preVariance'),
    v2: of('postVariance'),
    c: of('shared'),
    f: of('full'),
  };
}

const table = tableOf([0, 1]);
const NAMES = {
  rowsBefore: 'k',
  sampleSize: 120,
  preBreakForecast: 'f1',
  postBreakForecast: 'f2',
  preBreakVariance: 'v1',
  postBreakVariance: 'v2',
  fullForecast: 'f',
};
const run = (options = {}, changed = {}) =>
  runOn(forecastBreak, { ...table, ...changed }, { ...NAMES, ...options }, periods);
const linear = (options = {}) => runOn(forecastBreak, { x, y }, { target: 'y', base: ['x'], ...options });

function expectAlike(own: ReturnType<typeof run>, fitted: ReturnType<typeof run>) {
  const numbers = ({ S, pValue, preBreakRows, forecasts, comparisons, path }: typeof own) => [
    S,
    pValue,
    preBreakRows,
    comparisons.shrinkage.S.pValue,
    ...Object.values(forecasts),
    ...path.map(({ W }) => W),
  ];
  expect(numbers(own)).toEqual(numbers(fitted).map((value) => expect.closeTo(value, 8)));
  expect(own.recommended).toBe(fitted.recommended);
}

test.for([{}, { trim: 0.05 }, { breakAt: 40 }, { breakAt: 0.5 }, { recommendBy: 'S' }])(
  "a linear model's own forecasts give the regression form's result with %j",
  (options) => {
    const own = run(options);
    expectAlike(own, linear(options));
    expect(forecastBreak.result.parse(own)).toEqual(own);
    expect(run(JSON.parse(JSON.stringify(own.options)))).toEqual(own);
  },
);

test('with a shared slope they do so only given the covariance', () => {
  const [partial, fitted] = [tableOf([0]), linear({ breaking: 'intercept' })];
  const own = run({ forecastCovariance: 'c' }, partial);
  expectAlike(own, fitted);
  expect(own.supWald.pValue).toBeCloseTo(fitted.supWald.pValue, 10);
  expect(run({}, partial).W).not.toBeCloseTo(fitted.W, 1);
});

test('a known date may be a period', () => {
  expect(run({ breakAt: '1941' })).toEqual(run({ breakAt: 40 }));
});

test('warns when dates are missing', () => {
  expect(run({ from: '1931' }).warnings.join()).toMatch(/73 of the 85 dates/);
  expect(run().warnings.join()).not.toMatch(/of the 85/);
});

test.for([
  [/also need sampleSize/, { sampleSize: undefined }, {}],
  [/cannot go with target/, { target: 'f' }, {}],
  [/arLags belongs to a regression/, { arLags: 1 }, {}],
  [/window belongs to a regression/, { window: 50 }, {}],
  [/from 1 to 99/, { sampleSize: 100 }, {}],
  [/No candidate date/, { sampleSize: 10_000 }, {}],
  [/breakAt: 3 is not among/, { breakAt: 3 }, {}],
  [/breakAt: 1800 is not among/, { breakAt: '1800' }, {}],
  [/trim .* breakAt/, { breakAt: 60, trim: 0.15 }, {}],
  [/"k" is 6 at row 2.*rise/, {}, { k: splits.with(1, 6) }],
  [/"v2" is 0 at row 4.*positive/, {}, { v2: table.v2.with(3, 0) }],
  [/"f" is 9 .*same in every row/, {}, { f: table.f.with(3, 9) }],
  [/"c" is 99 .*covariance/, { forecastCovariance: 'c' }, { c: table.c.with(3, 99) }],
  [/"f1" has a gap/, {}, { f1: table.f1.with(3, Number.NaN) }],
] as const)('refuses: %s', ([message, options, changed]) => {
  expect(() => run(options, changed)).toThrow(InputError);
  expect(() => run(options, changed)).toThrow(message);
});

test('asks for one form or the other', () => {
  expect(() => runOn(forecastBreak, table, {})).toThrow(/target: is missing/);
});

test.for([NAMES, { target: 'y', window: 50 }, { target: 'y', recommendBy: 'S' }])(
  'format 1 cannot record %j',
  (options) => {
    expect(() => recordedIn(1, forecastBreak).options.parse(options)).toThrow(/format 2/);
  },
);
