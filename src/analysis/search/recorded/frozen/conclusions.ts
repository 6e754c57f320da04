import type { TestName, TestResult } from '../../../registry.ts';
import { inQuotes, percent, plural, pPhrase, rounded } from './phrases.ts';

type Comparison = TestResult<'diebold-mariano' | 'clark-west' | 'nested-accuracy'>;
type Columns = Omit<TestResult<'clark-west'>['options'] & TestResult<'diebold-mariano'>['options'], 'lags'>;

const NOT_EQUALITY = ' That does not show that they are equally accurate.';
const NOT_ADAPTIVE =
  'This does not allow for models that were tried and left out, or chosen in the light of earlier scores.';
const LOSSES: Record<string, string> = {
  squared: 'squared error',
  absolute: 'absolute error',
  direction: 'rate of wrong signs',
  qlike: 'QLIKE loss',
  pinball: 'pinball loss',
};

const listed = (names: readonly string[] = []) => names.map((name) => inQuotes(name)).join(', ');
const atLevel = (p: number, alpha = 0) => `at the ${percent(alpha)} level (${pPhrase(p)})`;

function modelWith({ target, intercept, arLags = 0, base = [] }: Columns, more: string[] = []): string {
  const terms = [
    ...(intercept ? ['the intercept'] : []),
    ...Array.from({ length: arLags }, (_, j) => `lag ${j + 1} of ${inQuotes(target)}`),
    ...[...base, ...more].map((name) => inQuotes(name)),
  ];
  return terms.length ? `the model with ${terms.join(', ')}` : 'the forecast of 0';
}

const nestedModels = (columns: Columns) => [
  modelWith(columns),
  `the model that adds ${listed(columns.extra)}`,
];

/** How a comparison of two forecasts opens, and what it calls the benchmark and the candidate. */
function subjectOf({ scored, options }: Comparison): string[] {
  const columns: Columns = options;
  const actual = columns.actual ?? columns.target;
  const what = actual ? `forecasts of ${inQuotes(actual)}` : 'rows';
  const given = (side: 'benchmark' | 'candidate') =>
    inQuotes(columns[side] ?? columns[`${side}Error`] ?? columns[`${side}Loss`]);
  return [
    `Over the ${scored.n} ${what} from ${scored.first} to ${scored.last},`,
    ...(columns.target ? nestedModels(columns) : [given('benchmark'), given('candidate')]),
  ];
}

function feeSides(options: TestResult<'performance-fee'>['options']) {
  const { extra, benchmarkExtra = [], varianceBase = [], varianceExtra = [] } = options;
  const own = options.benchmarkWeight ?? options.benchmarkMean;
  const nested = !own && benchmarkExtra.length + varianceBase.length + varianceExtra.length === 0;
  const nameOf = (side: 'benchmark' | 'candidate', ofMean: string[], ofVariance: string[]) => {
    const [weight, mean] = [options[`${side}Weight`], options[`${side}Mean`]];
    if (weight) return `the weights ${inQuotes(weight)}`;
    if (mean) return `the forecasts ${inQuotes(mean)} and ${inQuotes(options[`${side}Variance`])}`;
    return modelWith(options, ofMean) + (ofVariance.length ? ` (variance from ${listed(ofVariance)})` : '');
  };
  const [benchmark, candidate] = nested
    ? nestedModels(options)
    : [
        nameOf('benchmark', benchmarkExtra, varianceBase),
        nameOf('candidate', extra, [...varianceBase, ...varianceExtra]),
      ];
  return { own, nested, benchmark, candidate };
}

function rollingText({ rolling, options }: TestResult<'forecast-break'>): string {
  if (!rolling) return '';
  const { window, recommendBy = 'W' } = options;
  const start = ` That is the latest window of ${window} pairs. Of ${rolling.windows} earlier ones, ${rolling.flagged} had a test reject`;
  const { relativeMsfe, msfe } = rolling.rules[`shrinkage${recommendBy}`];
  if (relativeMsfe === undefined) return `${start}, which leaves no errors to compare.`;
  return `${start}. In those, shrinking when ${recommendBy} rejects gave ${relativeMsfe.toFixed(3)} times the mean squared error of dropping the old data when sup-Wald rejects. Over all windows it gave ${(msfe / rolling.rules.full.msfe).toFixed(3)} times that of the full-sample forecast. These ratios describe this sample, and are not tests.`;
}

/** `again` runs the test with some options changed. The Reality Check's conclusion is with its verdict. */
export const CONCLUSIONS: {
  [Name in TestName]?: (result: TestResult<Name>, again: (changes: object) => TestResult<Name>) => string;
} = {
  'deflated-sharpe': ({ best, threshold, trials, probability, options: { alpha } }) =>
    `Over the benchmark, the best model, ${inQuotes(best.name)}, has a Sharpe ratio of ${best.sharpe.toFixed(4)} a period, where luck alone would give ${threshold.toFixed(4)} in ${trials} trial${plural(trials)}. Its deflated Sharpe ratio of ${probability.toFixed(3)} ${probability >= 1 - alpha ? 'reaches' : 'falls short of'} the ${rounded(1 - alpha, 6)} that counts as evidence of skill. ${NOT_ADAPTIVE}`,

  overfitting: ({ models, probability, probabilityOfLoss, splits, options }) =>
    `The best of ${models} models by ${options.measure} on half of the periods is no better than the median on the other half in ${(100 * probability).toFixed(1)}% of ${splits} splits, and fails to beat the benchmark there in ${(100 * probabilityOfLoss).toFixed(1)}%. A choice at random would be no better than the median about half of the time. ${NOT_ADAPTIVE}`,

  'block-length': ({ series, blockLength, q, options: { benchmark } }) =>
    `For ${series.length === 1 ? inQuotes(series[0].name) : `the median of ${series.length} series`}${benchmark ? ` less ${inQuotes(benchmark)}` : ''}, blocks should average ${blockLength.toPrecision(3)} periods, which is q = ${q.toPrecision(2)}.`,

  'diebold-mariano'(result, again) {
    const { statistic, pValue } = result;
    const { alpha = 0, alternative, loss } = result.options;
    const [over, benchmark, candidate] = subjectOf(result);
    // Losses that are equal only on average also give 0, but with a one-sided p-value of a half.
    if (statistic === 0 && again({ alternative: 'greater' }).pValue === 1)
      return `${over} ${benchmark} and ${candidate} have the same loss in every row, so neither is favoured.`;
    const [better, worse] = statistic > 0 ? [candidate, benchmark] : [benchmark, candidate];
    const average = `average ${loss ? LOSSES[loss] : 'loss'}`;
    const seen =
      statistic === 0
        ? `${over} ${benchmark} and ${candidate} have the same ${average}.`
        : `${over} ${better} has a lower ${average} than ${worse}.`;
    const sought = alternative !== 'two-sided' && (alternative === 'greater' ? candidate : benchmark);
    return pValue > alpha
      ? `${seen} The test does not find ${sought || 'either'} more accurate ${atLevel(pValue, alpha)}.${NOT_EQUALITY}`
      : `${seen} The test favours ${sought || better} ${atLevel(pValue, alpha)}.`;
  },

  'clark-west'(result) {
    const { statistic, pValue } = result;
    const { alpha = 0 } = result.options;
    const [over, benchmark, candidate] = subjectOf(result);
    if (statistic === 0 && pValue === 1)
      return `${over} ${benchmark} and ${candidate} have the same adjusted loss in every row, so neither is favoured.`;
    const opening = `${over} allowing for the noise of estimation, the test`;
    return pValue <= alpha
      ? `${opening} favours ${candidate} over ${benchmark} ${atLevel(pValue, alpha)}.`
      : `${opening} does not find ${candidate} more accurate than ${benchmark} ${atLevel(pValue, alpha)}.${NOT_EQUALITY}`;
  },

  'nested-accuracy'(result) {
    const { point, average, drift } = result;
    const { alpha = 0 } = result.options;
    const [over, benchmark, candidate] = subjectOf(result);
    const rejecting = (['point', 'average'] as const).filter((kind) => result[kind].pValue <= alpha);
    const finding = rejecting.includes('point')
      ? `favours ${candidate} over ${benchmark} ${atLevel(point.pValue, alpha)}.`
      : `does not find ${candidate} more accurate than ${benchmark} ${atLevel(point.pValue, alpha)}.${NOT_EQUALITY}`;
    const doubt = rejecting.some((kind) => drift[kind].pValue <= alpha)
      ? ` The rejection may come from drift alone: ${benchmark} also beats itself.`
      : '';
    return `${over} the point statistic ${finding} The average statistic ${rejecting.length === 1 ? 'disagrees' : 'agrees'} (${pPhrase(average.pValue)}).${doubt}`;
  },

  'split-mining'({ pValue, best, midpoint, path, options }) {
    const { target, alpha, factors } = options;
    const components = Array.from({ length: factors ?? 0 }, (_, j) => `principal component ${j + 1}`);
    const [small, large] = nestedModels(factors ? { ...options, extra: components } : options);
    const rejected = pValue <= alpha;
    const finding = rejected ? `favours ${large} over` : `does not find ${large} better than`;
    const mined =
      !rejected && best.pValue <= alpha ? ', and looks significant only if the search is ignored' : '';
    return `Allowing for a search over ${path.length} sample splits, the test ${finding} ${small} as a forecast of ${inQuotes(target)} ${atLevel(pValue, alpha)}.${rejected ? '' : NOT_EQUALITY} The best split, with forecasts from ${best.period}, has ${pPhrase(best.pValue)} before the adjustment${mined}. The split at the middle, ${midpoint.period}, has ${pPhrase(midpoint.pValue)}.`;
  },

  'performance-fee'({ fee, asymptotic, bootstrap, scored, options }) {
    const { target, utility, riskAversion, alpha } = options;
    const { own, nested, benchmark, candidate } = feeSides(options);
    // Any other standard error of 0 is refused.
    if (asymptotic.standardError === 0)
      return `In forecasting ${inQuotes(target)}, ${candidate} and ${benchmark} hold the same portfolio throughout, so the fee is 0 and neither is favoured.`;
    const both = `(asymptotic ${pPhrase(asymptotic.pValue)}, bootstrap ${pPhrase(bootstrap.pValue)})`;
    const favoured = nested ? 'larger model' : 'candidate';
    const finding = [
      `the fee is not significantly positive ${both}. That does not show that ${nested ? 'the extra predictors are worthless' : 'the candidate is no better'}`,
      `only one of the two tests finds the fee positive ${both}, so the evidence for the ${favoured} is weak`,
      `the fee is significantly positive ${both}, which favours the ${favoured}`,
    ][[asymptotic, bootstrap].filter(({ pValue }) => pValue <= alpha).length];
    return `Over ${scored.n} periods, an investor with ${utility} utility and risk aversion ${riskAversion} would have ${fee >= 0 ? 'paid' : 'had to be paid'} ${percent(rounded(Math.abs(fee), 3))} of wealth a period to ${own ? 'invest in' : 'forecast'} ${inQuotes(target)} with ${candidate} instead of ${benchmark}. At the ${percent(alpha)} level ${finding}.`;
  },

  'forecast-break'(result) {
    const { comparisons, supWald, recommended, forecasts, breakPeriod, options } = result;
    const { target, postBreakForecast, alpha, trim, recommendBy = 'W' } = options;
    const [post, shrunk] = [comparisons.postBreak, comparisons.shrinkage].map((by) => by[recommendBy].pValue);
    const finding = (p: number) => `${p <= alpha ? 'is' : 'is not shown to be'} more accurate`;
    const value = rounded(forecasts[recommended], 6);
    const advice =
      recommended === 'full'
        ? `Use the full-sample forecast, ${value}. This does not show that there is no break, or that the forecasts are equally good.`
        : `Use the shrinkage forecast, ${value}, which beats the post-break one at nearly every size of break.`;
    return `For ${target ? inQuotes(target) : `the forecasts in ${inQuotes(postBreakForecast)}`}, with a break at ${breakPeriod} (${trim ? 'estimated' : 'given'}) and at the ${percent(alpha)} level${recommendBy === 'S' ? ' by S' : ''}, the post-break forecast ${finding(post)} than the full-sample forecast (${pPhrase(post)}), and the shrinkage forecast ${finding(shrunk)} (${pPhrase(shrunk)}). ${trim ? "Andrews' sup-Wald test" : 'The usual Wald test'} ${supWald.pValue <= alpha ? 'finds' : 'does not find'} a break in the ${target ? 'coefficients' : 'forecast'} (${pPhrase(supWald.pValue)}). ${advice}${rollingText(result)}`;
  },
};
