import { z } from 'zod';
import { InputError } from '../../../errors.ts';
import { notice, remedy, warned } from '../../../notices.ts';
import type { Dataset } from '../../../stats/testing/dataset.ts';
import {
  alphaSchema,
  type Declaration,
  declareTest,
  reportShape,
} from '../../../stats/testing/declaration.ts';
import { count, probability, quantity, quoted, quoteSome } from '../../../wording.ts';
import { ONLY_ZERO } from '../cautions.ts';
import { NOT_FOR_ADAPTIVE_SEARCH, readTrials, trialsShape } from '../trials/read.ts';
import { describeTrials } from './distinct.ts';
import { expectedMaximum, probabilityAbove } from './statistic.ts';

const optionsSchema = z.strictObject({
  ...trialsShape,
  trials: z
    .int()
    .min(1)
    .max(1e12)
    .optional()
    .describe('The independent trials in the search; by default, the distinct models'),
  repeats: z
    .enum(['once', 'each'])
    .default('once')
    .describe('How identical trials count, in the spread of the Sharpe ratios and in the default trials'),
  alpha: alphaSchema,
});
type Options = z.output<typeof optionsSchema>;

const resultSchema = z.object({
  probability: z
    .number()
    .min(0)
    .max(1)
    .describe(
      "The deflated Sharpe ratio: the confidence that the best model's true ratio is above the threshold. High is good",
    ),
  undeflated: z.number().describe('The same with a threshold of 0, as if there had been no search'),
  best: z
    .object({ name: z.string(), sharpe: z.number(), skewness: z.number(), kurtosis: z.number() })
    .describe('Of its performance less the benchmark, per period'),
  threshold: z.number().describe('The best Sharpe ratio to expect by luck alone, per period'),
  sharpeVariance: z.number().describe("The variance of the models' Sharpe ratios"),
  models: z.int(),
  trials: z.int(),
  ...reportShape,
  options: optionsSchema,
});

function sampleVariance(values: readonly number[]): number {
  const mean = values.reduce((sum, x) => sum + x, 0) / values.length;
  return values.reduce((sum, x) => sum + (x - mean) ** 2, 0) / (values.length - 1);
}

function run(data: Dataset, options: Options): z.output<typeof resultSchema> {
  const { n, names, measure, benchmark, performance, sampleFrom, notices, rival, hint } = readTrials(
    data,
    options,
  );
  const all = describeTrials(names, (k) => performance(k).map((h, t) => h - benchmark[t]));
  const repeats = all.filter(({ isRepeat }) => isRepeat).map(({ name }) => name);
  // A run that is recorded in format 2 lacks the option, and counts each repeat as its release did.
  const isOnce = options.repeats === 'once';
  const counted = isOnce ? all.filter(({ isRepeat }) => !isRepeat) : all;
  const varying = counted.flatMap(({ name, shape }) => (shape ? [{ name, ...shape }] : []));
  if (varying.length === 0)
    throw new InputError("No model's performance less the benchmark varies, so none has a Sharpe ratio.");
  const constant = counted.filter(({ shape }) => !shape).map(({ name }) => name);
  const { autocorrelation, ...best } = varying.reduce((a, b) => (b.sharpe > a.sharpe ? b : a));
  const { trials = counted.length, alpha } = options;
  const sharpeVariance =
    varying.length > 1 ? sampleVariance(varying.map(({ sharpe }) => sharpe)) : 1 / (n - 1);
  const threshold = expectedMaximum(trials, sharpeVariance);
  const deflated = probabilityAbove(threshold, best, n);
  const finding = deflated >= 1 - alpha ? 'reaches' : 'falls short of';
  return {
    probability: deflated,
    undeflated: probabilityAbove(0, best, n),
    best,
    threshold,
    sharpeVariance,
    models: names.length,
    trials,
    conclusion: `Over ${rival}, the best model, ${quoted(best.name)}, has a Sharpe ratio of ${quantity(best.sharpe)} a period, where luck alone would give ${quantity(threshold)} in ${count(trials, 'trial')}. Its deflated Sharpe ratio of ${probability(deflated)} ${finding} the ${Number((1 - alpha).toPrecision(6))} that counts as evidence that it beats ${rival}.${hint} ${NOT_FOR_ADAPTIVE_SEARCH}`,
    sample: sampleFrom(0),
    ...warned([
      ...notices,
      rival === 'zero' && !hint && deflated >= 1 - alpha && ONLY_ZERO,
      repeats.length > 0 &&
        notice(
          'identical-trials',
          `${quoteSome(repeats, 3)}: identical to an earlier model. ${
            isOnce
              ? `Such repeats count once, which leaves ${count(counted.length, 'distinct model')} for the spread of the Sharpe ratios and the default number of trials.`
              : 'Here each repeat counts, which distorts the spread of the Sharpe ratios, so the probability may be too high.'
          }`,
          ...(isOnce ? [] : [remedy('repeats', 'counts them once', 'once')]),
        ),
      constant.length > 0 &&
        notice(
          'no-variation',
          `${quoteSome(constant, 5)}: no variation about the benchmark, so no Sharpe ratio; counted only among the trials.`,
        ),
      varying.length === 1 &&
        trials > 1 &&
        notice(
          'one-trial',
          "One model cannot show how the trials' Sharpe ratios vary, so their variance is taken as 1/(n − 1), that of luck alone.",
        ),
      trials < counted.length &&
        notice(
          'few-trials',
          `trials is below the ${counted.length} models. Their likeness already narrows the spread of their Sharpe ratios, so the probability may be too high.`,
        ),
      autocorrelation > Math.max(0.1, 2 / Math.sqrt(n)) &&
        notice(
          'autocorrelated',
          `The best model's performance has an autocorrelation of ${autocorrelation.toFixed(2)}. This test takes periods as independent, and so overstates its certainty; reality-check does not.`,
        ),
    ]),
    options: { ...options, measure, trials },
  };
}

export const deflatedSharpe: Declaration<'deflated-sharpe', typeof optionsSchema, typeof resultSchema> =
  declareTest({
    name: 'deflated-sharpe',
    title: 'Deflated Sharpe ratio',
    question: 'Is the best Sharpe ratio higher than luck would give in this many trials?',
    options: optionsSchema,
    result: resultSchema,
    readsEveryColumn: () => true,
    cost: ({ rows, columns }) => 100 * rows * columns.length,
    run,
    lines: ({ probability: deflated, undeflated, best, threshold, trials }) => [
      ['Deflated Sharpe ratio', probability(deflated)],
      ['Without deflation', probability(undeflated)],
      ['Best model', best.name],
      ['Its Sharpe ratio, per period', best.sharpe],
      ['Expected by luck', threshold],
      ['Skewness', best.skewness],
      ['Kurtosis', best.kurtosis],
      ['Trials', trials],
    ],
  });
