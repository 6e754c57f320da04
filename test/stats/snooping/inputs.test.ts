import { expect, test } from 'vitest';
import { InputError } from '../../../src/errors.ts';
import { defineStudy, scorableCheck } from '../../../src/stats/snooping/study/define.ts';
import { toSeries } from '../../../src/stats/snooping/study/inputs.ts';

const n = 8;
const all = (value) => new Array(n).fill(value);
const forecasts = { input: 'forecast', target: all(1), benchmark: 1 };

test('defaults are the first measure, and a benchmark of 0 or of buy-and-hold', () => {
  expect(defineStudy({ input: 'performance', n })).toEqual({
    input: 'performance',
    measures: ['mean'],
    benchmark: new Float64Array(n),
    spaThreshold: expect.closeTo(1.2100408, 6),
  });
  expect(defineStudy({ input: 'position', n, target: all(0) }).benchmark).toEqual(Float64Array.from(all(1)));
  expect(defineStudy({ input: 'forecast', n, target: all(5), benchmark: 2 })).toMatchObject({
    measures: ['mse'],
    benchmark: Float64Array.from(all(2)),
  });
});

test('in format 1, positions earn the logarithms of 1 + y and 1 − y', () => {
  const { logLong, logShort } = defineStudy({
    input: 'position',
    n,
    target: all(0).with(0, 0.5),
    platformLogarithms: true,
  });
  expect([logLong[0], logShort[0]]).toEqual([expect.closeTo(0.4054651081, 9), -Math.LN2]);
  expect([logLong[1], logShort[1]]).toEqual([0, 0]);
});

test.each([
  [{}, 'input must be one of'],
  [{ input: 'performance', n: 7 }, 'from 8 to 1,000,000'],
  [{ input: 'performance', n: 1e12 }, 'from 8 to 1,000,000'],
  [{ input: 'performance', measures: [] }, 'at least one measure'],
  [{ input: 'performance', measures: ['mse'] }, '"mse" does not apply'],
  [{ input: 'performance', measures: ['mean', 'mean'] }, 'listed twice'],
  [{ input: 'performance', target: all(0) }, 'uses no target'],
  [{ input: 'performance', benchmark: [1, 2] }, 'the benchmark has 2'],
  [{ input: 'performance', benchmark: Number.NaN }, 'the benchmark, row 1'],
  [{ input: 'performance', benchmark: null }, 'a list of 8 numbers for the benchmark'],
  [{ input: 'loss' }, 'needs a benchmark'],
  [{ input: 'forecast', target: all(1) }, 'needs a benchmark'],
  [{ input: 'forecast', benchmark: 0 }, 'needs a target'],
  [{ input: 'forecast', benchmark: 0, target: all(1).with(7, null) }, 'the target, row 8'],
  [{ input: 'position' }, 'needs a target'],
  [{ input: 'position', target: all(0), benchmark: 0.5 }, 'must be -1, 0 or 1'],
  [{ input: 'position', target: all(0).with(0, 1) }, /row 1.*percentages/],
  [{ input: 'position', target: all(0).with(2, -1) }, /row 3.*percentages/],
  [{ input: 'weight' }, 'needs a target'],
  [
    { input: 'weight', target: all(0).with(4, -0.5), benchmark: 2 },
    /the benchmark, row 5: a weight of 2 .* ruins/,
  ],
  [{ input: 'position', target: all(-0.9), cost: 0.2 }, /row 1: a position of 1 .* ruins/],
  [{ input: 'loss', benchmark: 0, riskFree: 0.01 }, 'riskFree: does not apply to losses'],
  [
    { input: 'performance', riskFree: all(0).with(1, -1) },
    'the risk-free rate, row 2: a rate must be above -1',
  ],
  [{ input: 'performance', riskFree: [0] }, 'the risk-free rate has 1'],
  [{ input: 'performance', cost: 0.001 }, 'cost: applies to positions and weights'],
  [{ input: 'weight', target: all(0), cost: -0.1 }, 'from 0 to below 1'],
  [{ input: 'weight', target: all(0), cost: 1 }, 'from 0 to below 1'],
  [{ ...forecasts, quantile: 0.5 }, 'only the measure pinball'],
  [{ ...forecasts, measures: ['pinball'] }, 'needs the quantile'],
  [{ ...forecasts, measures: ['pinball'], quantile: 0 }, 'between 0 and 1'],
  [{ ...forecasts, measures: ['pinball'], quantile: 1 }, 'between 0 and 1'],
  [
    { ...forecasts, measures: ['mse', 'qlike'], benchmark: 0 },
    'the benchmark, row 1: qlike needs a positive',
  ],
  [{ input: 'performance', calibratedFor: 0.001 }, 'needs n·q ≥ 0.01'],
])('the study %j is refused: %s', (options, message) => {
  const define = () => defineStudy({ n, ...options });
  expect(define).toThrow(InputError);
  expect(define).toThrow(message);
});

test.each([
  [{ input: 'weight', target: all(0.25) }, -3.99, -4, 'a weight of -4 on a return of 0.25 ruins'],
  [{ input: 'position', target: all(0.9), cost: 0.06, benchmark: 0 }, 0, -1, 'a position of -1'],
  [{ ...forecasts, measures: ['qlike'] }, 1e-50, 9e-51, 'qlike needs a positive variance'],
])('in the study %j, %d can be scored but %d is refused by model and period', (options, fine, bad, cause) => {
  const check = (value) => () =>
    scorableCheck(defineStudy({ n, ...options }))(toSeries(options.input, all(1).with(2, value), n, 'a'), {
      label: 'model "a"',
      place: (row) => `month ${row + 1}`,
    });
  expect(check(fine)).not.toThrow();
  expect(check(bad)).toThrow(`model "a", month 3: ${cause}`);
});

test('a series is a fresh copy without −0, and positions take a byte each', () => {
  const values = Float64Array.of(-0, 1e50, -1e50);
  const series = toSeries('loss', values, 3, 'a');
  values.fill(7);
  expect(series).toEqual(Float64Array.of(0, 1e50, -1e50));
  expect(toSeries('position', [-1, -0, 1], 3, 'a')).toEqual(Int8Array.of(-1, 0, 1));
});

test.each([
  ['loss', null, 'a gap'],
  ['loss', undefined, 'a gap'],
  ['loss', Number.NaN, 'NaN'],
  ['loss', '1', 'the text "1" is not a number'],
  ['loss', true, 'type boolean'],
  ['loss', -1.1e50, 'beyond the limit'],
  ['loss', Number.POSITIVE_INFINITY, 'beyond the limit'],
  ['position', 0.5, 'not 0.5'],
  ['position', 257, 'not 257'],
  ['position', null, 'a gap'],
  ['position', '1', 'not a number'],
])('as a %s, %s is refused with its cause and place', (input, bad, cause) => {
  const convert = () => toSeries(input, [0, bad, 0], 3, 'model "a"');
  expect(convert).toThrow(InputError);
  expect(convert).toThrow(new RegExp(`model "a", row 2: .*${cause}`));
});

test('errors give a wrong length, and rows by the names that the caller has for them', () => {
  expect(() => toSeries('position', [0], 2, 'model "a"')).toThrow(/2 values.*model "a" has 1/);
  expect(() => toSeries('loss', [0, null], 2, 'a', (row) => ['May', 'June'][row])).toThrow('a, June:');
});
