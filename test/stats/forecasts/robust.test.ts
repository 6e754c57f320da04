import { describe, expect, test } from 'vitest';
import { garchSample } from '../../../bench/replicate/pitarakis/size.ts';
import { runOn } from '../../../bench/replicate/table.ts';
import { dieboldMariano } from '../../../src/stats/diebold-mariano/index.ts';
import { robustFinding, unlessItFails } from '../../../src/stats/forecasts/robust.ts';
import { nestedAccuracy } from '../../../src/stats/nested-accuracy/index.ts';
import { Random } from '../../../src/stats/random.ts';
import { pText } from '../../../src/wording.ts';

function expectPlain(result) {
  expect(result).not.toHaveProperty('robust');
  expect(result.conclusion).not.toContain('Trust');
}

describe('diebold-mariano', () => {
  function run(root: number, options = {}, n = 300) {
    const a = new Random('robust').normals(n);
    for (let t = 1; t < n; t++) a[t] += root * a[t - 1];
    const losses = { benchmarkLoss: 'a', candidateLoss: 'b' };
    return runOn(dieboldMariano, { a, b: new Float64Array(n) }, { ...losses, ...options });
  }

  test.each([{}, { variance: 'bartlett', alternative: 'less' }, { lags: 1 }])(
    'on autocorrelated losses, with %o, the conclusion also gives what automatic lags would',
    (options) => {
      const [plain, auto] = [run(0.6, options), run(0.6, { ...options, lags: 'auto' })];
      expect(plain.robust).toEqual({
        statistic: auto.statistic,
        pValue: auto.pValue,
        lags: auto.options.lags,
      });
      expect(plain.conclusion).toContain(`(${pText(plain.pValue)})`);
      expect(plain.conclusion).toContain(
        `Trust the one with ${auto.options.lags} lags, chosen from the data: ${pText(auto.pValue)}`,
      );
      expect(run(0.6, plain.options)).toStrictEqual(plain);
    },
  );

  test('more rows than automatic lags allow still get the test that was asked for, with a warning', () => {
    const result = run(0.6, {}, 2e6);
    expectPlain(result);
    expect(result.warnings.join()).toContain('autocorrelated');
    expect(dieboldMariano.cost({ rows: 2e6 }, result.options)).toBeLessThan(6e10);
  });

  test('there is one p-value on independent losses, and with automatic lags even where they are too few', () => {
    expectPlain(run(0));
    expectPlain(run(0.6, { lags: 'auto' }));
    const tooFew = run(1, { lags: 'auto' }, 2000);
    expect(tooFew.notices.map(({ code }) => code)).toContain('autocorrelated');
    expectPlain(tooFew);
  });

  test('very persistent losses leave a doubt about both', () => {
    expect(run(0.95).conclusion).toContain('even that may be too small');
    expect(run(0.6).conclusion).not.toContain('even that');
  });
});

describe('nested-accuracy', () => {
  const run = (garch, options = {}) =>
    runOn(nestedAccuracy, garchSample(new Random('robust'), { n: 600, ...garch }), {
      target: 'y',
      extra: ['x'],
      ...options,
    });
  const clustered = { a: 0.15, b: 0.8 };

  test.each([{}, { adjusted: false, lags: 2 }])(
    'where volatility clusters, with %o, the conclusion also gives what GARCH weights would',
    (options) => {
      const plain = run(clustered, options);
      const { point, average } = run(clustered, { ...options, weights: 'garch' });
      expect(plain.robust).toEqual({ point, average });
      expect(plain.point).not.toEqual(point);
      expect(plain.conclusion).toContain(`(${pText(plain.pValue)})`);
      expect(plain.conclusion).toContain(
        `Trust the ones with GARCH weights: the point statistic then has ${pText(point.pValue)}`,
      );
    },
  );

  test('there is one pair of p-values on steady errors, and with GARCH weights', () => {
    expectPlain(run({ a: 0, b: 0 }));
    expectPlain(run(clustered, { weights: 'garch' }));
  });
});

test('a robust run that throws, or is not finite, is left out', () => {
  const attempt = (run) => unlessItFails(run, (found) => [found]);
  expect(attempt(() => ({ statistic: 1, pValue: 0.3 }))).toEqual({ statistic: 1, pValue: 0.3 });
  expect(attempt(() => ({ statistic: Infinity, pValue: 0 }))).toBeUndefined();
  expect(attempt(() => new Float64Array(-1))).toBeUndefined();
});

test.each([
  [0.01, 0.02, 'so the finding stands'],
  [0.01, 0.2, 'so the finding does not stand'],
  [0.2, 0.01, 'which is significant'],
  [0.2, 0.3, 'which is not significant'],
])('a p-value of %d beside a robust one of %d: %s', (plain, robust, meaning) => {
  const outcome = (pValue: number) => ({ statistic: 1, pValue });
  expect(robustFinding(outcome(robust), outcome(plain), 0.05)).toBe(
    `${pText(robust)}, ${meaning} at the 5% level`,
  );
});
