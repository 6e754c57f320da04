// What each release's verifier knows of each test. These tables never change: a new option, value, field or test is
// simply absent from them.

/** The fields of an object, or of each object in a list. `true` takes a field whole. */
export interface Fields {
  [name: string]: true | Fields;
}

/** A list gives an option's choices. An option that also takes another type, as q takes a number, is free in that type. */
export type KnownOptions = Record<string, true | readonly (string | number | boolean)[]>;

export interface KnownTest {
  options: KnownOptions;
  /** Options that the release lacks, but whose listed values do what it did. They are accepted, and not stored. */
  implied?: KnownOptions;
  /** Besides `options`. */
  result: Fields;
}

function named(names: string): Record<string, true> {
  return Object.fromEntries(names.split(' ').map((name) => [name, true]));
}

function each(names: string, fields: Fields): Fields {
  return Object.fromEntries(names.split(' ').map((name) => [name, fields]));
}

const REPORT = {
  ...named('conclusion warnings'),
  sample: { ...named('n first last'), trimmed: named('start end') },
};
const OUTCOME = named('statistic pValue');
const TESTED = { ...REPORT, ...OUTCOME, hypotheses: named('null alternative') };
const SCORED = { ...TESTED, scored: named('n first last') };
const COMPARED = { ...SCORED, meanLoss: named('benchmark candidate') };
const REGRESSION = named('target base arLags intercept horizon from to alpha');
const NESTED = { ...REGRESSION, ...named('actual benchmark candidate extra split lags') };

const FORMAT_1 = {
  'reality-check': {
    options: {
      ...named('benchmark target B seed lags stepM alpha'),
      input: ['performance', 'loss', 'forecast', 'position'],
      measure: ['mean', 'sharpe', 'mse', 'mae', 'direction'],
      method: ['bootstrap', 'monte-carlo'],
      q: ['auto'],
      rng: ['seedrandom', 'ran2'],
      confidenceSet: ['max', 'range'],
    },
    implied: { calibrated: [false] },
    result: {
      ...TESTED,
      ...named('measure models V maxima exceedances monteCarloError bonferroni'),
      best: named('name value advantage naivePValue'),
      spa: named('statistic lower consistent upper'),
      stepM: named('name adjustedPValue wins'),
      confidenceSet: { benchmark: named('pValue included'), models: named('name pValue included') },
    },
  },
  'block-length': {
    options: named('column benchmark from to'),
    result: { ...REPORT, ...named('blockLength q'), series: named('name stationary circular') },
  },
  'diebold-mariano': {
    options: {
      ...named('actual benchmark candidate benchmarkLoss candidateLoss horizon from to alpha'),
      loss: ['squared', 'absolute', 'direction'],
      alternative: ['two-sided', 'greater', 'less'],
      variance: ['acf', 'bartlett'],
      lags: ['auto'],
    },
    result: { ...COMPARED, ...named('degreesOfFreedom varianceUsed') },
  },
  'clark-west': {
    options: { ...NESTED, ...named('benchmarkLoss candidateLoss') },
    result: { ...COMPARED, adjustedDifference: true },
  },
  'nested-accuracy': {
    options: { ...NESTED, ...named('lambda1 lambda2 tau0 averageLambda2 adjusted') },
    result: {
      ...COMPARED,
      ...each('point average dieboldMariano clarkWest', OUTCOME),
      drift: each('point average', OUTCOME),
    },
  },
  'split-mining': {
    options: { ...REGRESSION, ...named('extra trim lags B seed'), errors: ['robust', 'homoskedastic'] },
    result: {
      ...TESTED,
      ...named('minPValue adjustedPValue monteCarloError rho'),
      ...each('best midpoint path', named('split period statistic pValue')),
    },
  },
  'performance-fee': {
    options: {
      ...REGRESSION,
      ...named('extra riskFree split riskAversion varianceWindow weightBounds lags B seed'),
      utility: ['mean-variance', 'quadratic', 'power'],
      scheme: ['recursive', 'rolling', 'mixed'],
    },
    result: {
      ...SCORED,
      fee: true,
      asymptotic: named('standardError statistic pValue'),
      bootstrap: named('pValue monteCarloError draws meanBlockLength'),
    },
  },
  'forecast-break': {
    options: {
      ...REGRESSION,
      ...named('breaking breakAt fullPath'),
      trim: [0.15, 0.05],
      covariance: ['hc3', 'homoskedastic'],
    },
    result: {
      ...TESTED,
      ...named('monteCarloError W S preBreakRows breakPeriod origin recommended'),
      forecasts: named('full postBreak shrinkage'),
      comparisons: each('postBreak shrinkage', {
        breakEvenSize: true,
        ...each('W S', named('statistic criticalValue pValue')),
      }),
      supWald: named('statistic criticalValue pValue degreesOfFreedom preBreakRows'),
      path: named('preBreakRows period W'),
    },
  },
} satisfies Record<string, KnownTest>;

/** A test of format 1, with what format 2 added. */
function added(name: keyof typeof FORMAT_1, options: KnownOptions, result: Fields = {}): KnownTest {
  return {
    options: { ...FORMAT_1[name].options, ...options },
    result: { ...FORMAT_1[name].result, ...result },
  };
}

const TRIALS = {
  ...named('benchmark target riskFree cost quantile levels shift averageOver holdout'),
  input: ['performance', 'loss', 'forecast', 'position', 'weight'],
  measure: ['mean', 'sharpe', 'mse', 'mae', 'direction', 'qlike', 'pinball'],
  warmUp: ['flat', 'trim'],
};
const UNIT = named('name scale');
const KERNELS = ['bartlett', 'parzen'];
const RULES = 'full postBreakSupWald postBreakW postBreakS shrinkageSupWald shrinkageW shrinkageS';

const FORMAT_2: Record<string, KnownTest> = {
  'reality-check': added(
    'reality-check',
    { ...TRIALS, ...named('calibrated finalists'), search: ['fixed', 'adaptive'] },
    {
      verdict: named('pValue basis text caveats'),
      magnitude: {
        ...named('advantage luck lowerBound'),
        unit: UNIT,
        holdout: { ...named('name advantage'), unit: UNIT },
      },
      holdout: {
        ...named('periods open models V pValue'),
        finalists: named('name team entry searchAdvantage advantage adjustedPValue'),
      },
    },
  ),
  'deflated-sharpe': {
    options: { ...TRIALS, ...named('trials alpha') },
    result: {
      ...REPORT,
      ...named('probability undeflated threshold sharpeVariance models trials'),
      best: named('name sharpe skewness kurtosis'),
    },
  },
  overfitting: {
    options: { ...TRIALS, blocks: true },
    result: {
      ...REPORT,
      ...named('probability probabilityOfLoss medianRank models splits'),
      winners: named('name share'),
    },
  },
  'block-length': FORMAT_1['block-length'],
  'diebold-mariano': added('diebold-mariano', {
    ...named('quantile averageOver benchmarkError candidateError'),
    loss: ['squared', 'absolute', 'direction', 'qlike', 'pinball'],
  }),
  'clark-west': added('clark-west', { averageOver: true }),
  'nested-accuracy': added(
    'nested-accuracy',
    {
      ...named('averageOver power'),
      kernel: KERNELS,
      varianceFrom: ['candidate', 'benchmark'],
      weights: ['equal', 'garch'],
    },
    { detectableGain: each('point average', named('meanSquaredError share')) },
  ),
  'split-mining': added(
    'split-mining',
    {
      ...named('varianceLags resamples factors factorRows'),
      weights: ['restricted', 'unrestricted'],
      kernel: KERNELS,
      bootstrap: ['auto', 'always', 'never'],
    },
    { bootstrap: named('pValue limitPValue') },
  ),
  'performance-fee': added('performance-fee', {
    ...named('benchmarkExtra varianceBase varianceExtra varianceFloor'),
    ...named('benchmarkWeight benchmarkMean benchmarkVariance'),
    ...named('candidateWeight candidateMean candidateVariance'),
  }),
  'forecast-break': added(
    'forecast-break',
    {
      ...named('window rowsBefore sampleSize fullForecast forecastCovariance'),
      ...named('preBreakForecast postBreakForecast preBreakVariance postBreakVariance'),
      recommendBy: ['W', 'S'],
    },
    {
      rolling: {
        ...named('windows flagged'),
        rules: each(RULES, named('rejected msfe relativeMsfe')),
        path: { ...named('period actual W breakPeriod'), forecasts: named(RULES) },
      },
    },
  ),
};

export const KNOWN_TESTS: Record<1 | 2, Record<string, KnownTest | undefined>> = { 1: FORMAT_1, 2: FORMAT_2 };
