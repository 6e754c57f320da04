import { percentText, probability } from '../../wording.ts';
import type { Dataset } from '../testing/dataset.ts';
import { type Declaration, declareTest, type Figure } from '../testing/declaration.ts';
import { runOwnForm } from './own-form.ts';
import { runRegressionForm } from './regression-form.ts';
import { type Options, optionsSchema, type Result, RULES, resultSchema } from './schemas.ts';

/** The worst case: every coefficient breaks, and no date can be ruled out without its pass over the data. */
function costOfOne(rows: number, { base, arLags, breakAt, covariance }: Options): number {
  const k = 1 + arLags + base.length;
  const dates = breakAt === undefined ? rows : 1;
  const eachDate = 2000 + 8 * k ** 3 + (covariance === 'hc3' ? rows * (50 + 8 * k * k) : 0);
  // The term in k is a charge for memory: three copies of the predictors.
  return rows * (1000 * k + 20 * k * k) + dates * eachDate;
}

function cost({ rows }: Dataset, options: Options): number {
  if (options.target === undefined) return 5e6 + 2000 * rows;
  const window = Math.min(options.window ?? rows, rows);
  return 5e6 + (rows - window + 1) * costOfOne(window, options);
}

function rollingLines({ rolling }: Result): [string, number][] {
  if (!rolling) return [];
  return [
    ['Windows scored', rolling.windows],
    ['Windows where a test rejects', rolling.flagged],
    ...RULES.flatMap((rule): [string, number][] => {
      const { relativeMsfe } = rolling.rules[rule];
      return relativeMsfe === undefined ? [] : [[`Relative MSFE, ${rule}`, relativeMsfe]];
    }),
  ];
}

function figure({ path, comparisons, options }: Result): Figure {
  const level = `${percentText(options.alpha)} critical value`;
  return {
    title: `W by break date, for ${options.target ?? options.postBreakForecast}`,
    x: 'First period after the break',
    y: 'W',
    points: path.map(({ preBreakRows, period, W }) => ({ x: preBreakRows, y: W, label: period })),
    rules: [
      { y: comparisons.postBreak.W.criticalValue, label: `Post-break: ${level} at the peak` },
      { y: comparisons.shrinkage.W.criticalValue, label: `Shrinkage: ${level} at the peak` },
    ],
  };
}

export const forecastBreak: Declaration<'forecast-break', typeof optionsSchema, typeof resultSchema> =
  declareTest({
    name: 'forecast-break',
    title: 'Boot-Pick test for breaks that matter to a forecast',
    question: 'Is a break large enough that the next forecast should discount the data before it?',
    options: optionsSchema,
    result: resultSchema,
    cost,
    run: (data, options) =>
      options.target === undefined
        ? runOwnForm(data, options)
        : runRegressionForm(data, options, options.target),
    lines: (result) => [
      ['W', result.W],
      ['p-value, post-break against full', probability(result.pValue)],
      ['p-value, shrinkage against full', probability(result.comparisons.shrinkage.W.pValue)],
      ['S', result.S],
      ['p-value of S', probability(result.comparisons.postBreak.S.pValue)],
      ['p-value of no break at all', probability(result.supWald.pValue)],
      ['Break at', result.breakPeriod],
      ['Pairs before the break', result.preBreakRows],
      ['Full-sample forecast', result.forecasts.full],
      ['Post-break forecast', result.forecasts.postBreak],
      ['Shrinkage forecast', result.forecasts.shrinkage],
      ['Forecast to use', result.recommended],
      ...rollingLines(result),
    ],
    figure,
  });
