import { expect, test } from 'vitest';
import { findLikelyMistakes } from '../../src/analysis/likely-mistakes.ts';
import { defineStudy } from '../../src/stats/snooping/study/define.ts';
import { toSeries } from '../../src/stats/snooping/study/inputs.ts';
import { noise } from '../support/models.ts';

const n = 100;
const [a, b, c] = noise(3, n).map((model) => model.values.map((x) => x / 100));
const times = (values, factor) => values.map((x) => x * factor);
const mistakes = (settings, ...columns) =>
  findLikelyMistakes(
    defineStudy({ n, ...settings }),
    columns.map((values, k) => ({ name: `m${k}`, series: toSeries(settings.input, values, n, 'model') })),
  ).map(({ message }) => message);

test.each([
  ['percent for decimals', { input: 'performance', benchmark: a }, [times(b, 100)], /percent/],
  ['decimals for percent', { input: 'performance', benchmark: times(a, 100) }, [b], /percent/],
  ['one model out of scale', { input: 'performance' }, [a, b, times(c, 100)], /"m2".*percent/],
  [
    'one model out of scale beside bills',
    { input: 'performance', benchmark: 0.1 },
    [a, b, c].map((x, k) => times(x, k ? 300 : 30000)),
    /"m0".*percent/,
  ],
  ['a yearly rate in percent', { input: 'performance', benchmark: 4 }, [a], /percent/],
  [
    'accuracy in percent',
    { input: 'performance', benchmark: b.map((x) => 0.2 + 5 * x) },
    [a.map((x) => 20 + 500 * x)],
    /percent/,
  ],
  ['the target as a forecast', { input: 'forecast', target: a, benchmark: b }, [a], /copy of the target/],
  ['positions that see the return', { input: 'position', target: a }, [a.map(Math.sign)], /held during/],
  ['negated losses', { input: 'loss', benchmark: a.map(Math.abs) }, [b.map((x) => -Math.abs(x))], /sign/],
])('warns of %s', (_, settings, columns, warning) => {
  expect(mistakes(settings, ...columns)).toEqual([expect.stringMatching(warning)]);
});

test.each([
  ['ordinary returns', { input: 'performance', benchmark: a }, [b, times(c, 3)]],
  ['small forecasts of a noisy target', { input: 'forecast', target: a, benchmark: 0 }, [times(b, 0.01)]],
  ['a benchmark of cash', { input: 'performance', benchmark: 0.0001 }, [a, b]],
  ['bills below zero', { input: 'performance', benchmark: c.map((x) => x / 1e4 - 2e-5) }, [a, b]],
  ['bills that cross zero', { input: 'performance', benchmark: a.map((_, t) => (t - 50) / 1e6) }, [a, b]],
  ['bills and shares in percent', { input: 'performance', benchmark: 0.08 }, [times(a, 500)]],
  ['bills beside one share', { input: 'performance' }, [a, b.map(() => 0.0001)]],
  ['cash as a model', { input: 'performance', benchmark: a }, [b.map(() => 0.0001)]],
  ['ordinary positions', { input: 'position', target: a }, [b.map(Math.sign)]],
])('says nothing of %s', (_, settings, columns) => {
  expect(mistakes(settings, ...columns)).toEqual([]);
});
