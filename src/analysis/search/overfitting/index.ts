import { z } from 'zod';
import { InputError } from '../../../errors.ts';
import { notice, warned } from '../../../notices.ts';
import { MEASURES } from '../../../stats/snooping/study/measures.ts';
import type { Dataset } from '../../../stats/testing/dataset.ts';
import { type Declaration, declareTest, reportShape } from '../../../stats/testing/declaration.ts';
import { count, probability, shareText } from '../../../wording.ts';
import { NOT_FOR_ADAPTIVE_SEARCH, readTrials, trialsShape } from '../trials/read.ts';
import { countSplits, crossValidate, type Split } from './cross-validation.ts';

const optionsSchema = z.strictObject({
  ...trialsShape,
  blocks: z
    .int()
    .min(2)
    .max(20)
    .multipleOf(2, 'must be even, so that the blocks can be halved')
    .default(16)
    .describe('The equal stretches into which the periods are cut; an even number'),
});
type Options = z.output<typeof optionsSchema>;

const resultSchema = z.object({
  probability: z
    .number()
    .min(0)
    .max(1)
    .describe(
      "The share of splits in which one half's best model is no better than the median on the other. Low is good",
    ),
  probabilityOfLoss: z.number().describe('The share in which it does not beat the benchmark there'),
  medianRank: z.number().describe('Its median relative rank there, from 0 (worst) to 1 (best)'),
  winners: z
    .array(z.object({ name: z.string(), share: z.number() }))
    .describe('The ten models most often chosen'),
  models: z.int(),
  splits: z.int(),
  ...reportShape,
  options: optionsSchema,
});
type Result = z.output<typeof resultSchema>;

function mostChosen(splits: readonly Split[], names: readonly string[]): Result['winners'] {
  const wins = new Int32Array(names.length);
  for (const { winner } of splits) wins[winner]++;
  return names
    .map((name, k) => ({ name, share: wins[k] / splits.length }))
    .filter(({ share }) => share > 0)
    .sort((a, b) => b.share - a.share)
    .slice(0, 10);
}

function run(data: Dataset, options: Options): Result {
  const trials = readTrials(data, options);
  const { n, names, measure } = trials;
  const { blocks } = options;
  const models = names.length;
  if (models < 2) throw new InputError('The test ranks models against each other, so it needs at least 2.');
  if (n < 2 * blocks)
    throw new InputError(`blocks: ${blocks} blocks need at least ${2 * blocks} rows, and there are ${n}.`);
  const design = { blocks, length: Math.floor(n / blocks), kind: MEASURES[measure].kind };
  const splits = crossValidate({ ...trials, models }, design);
  const shareOf = (counts: (split: Split) => boolean) => splits.filter(counts).length / splits.length;
  // The paper's logit, ln(ω/(1 − ω)), is at most 0 just when ω is at most a half.
  const overfit = shareOf(({ relativeRank }) => relativeRank <= 0.5);
  const probabilityOfLoss = shareOf(({ beatsBenchmark }) => !beatsBenchmark);
  const atMedian = shareOf(({ relativeRank }) => relativeRank === 0.5);
  const ranks = Float64Array.from(splits, ({ relativeRank }) => relativeRank).sort();
  const spare = n % blocks;
  return {
    probability: overfit,
    probabilityOfLoss,
    medianRank: (ranks[ranks.length / 2 - 1] + ranks[ranks.length / 2]) / 2,
    winners: mostChosen(splits, names),
    models,
    splits: splits.length,
    conclusion: `The best of ${count(models, 'model')} by ${measure} on half of the periods is no better than the median on the other half in ${shareText(overfit)} of ${count(splits.length, 'split')}, and fails to beat ${trials.rival} there in ${shareText(probabilityOfLoss)}. A choice at random would be no better than the median about half of the time.${trials.hint} ${NOT_FOR_ADAPTIVE_SEARCH}`,
    sample: trials.sampleFrom(spare),
    ...warned([
      ...trials.notices,
      spare > 0 &&
        notice(
          'rows-left-out',
          `To make ${blocks} equal blocks, the test leaves out ${count(spare, 'row')} at the start.`,
        ),
      models < 10 &&
        notice('few-models', `With ${models} models the ranks are coarse, and the probability is rough.`),
      atMedian > 0.1 &&
        notice(
          'ties-at-median',
          `In ${shareText(atMedian)} of the splits the winner is exactly at the median, which counts as overfit. The models are few, or tie.`,
        ),
    ]),
    options: { ...options, measure },
  };
}

export const overfitting: Declaration<'overfitting', typeof optionsSchema, typeof resultSchema> = declareTest(
  {
    name: 'overfitting',
    title: 'Probability of backtest overfitting',
    question: 'Does the model that is best on some periods stay ahead of the others on the rest?',
    options: optionsSchema,
    result: resultSchema,
    readsEveryColumn: () => true,
    cost: ({ rows, columns }, { blocks }) => columns.length * (100 * rows + 40 * countSplits(blocks)),
    run,
    lines: ({ probability: overfit, probabilityOfLoss, medianRank, winners, splits }) => [
      ['Probability of overfitting', probability(overfit)],
      ['Probability of loss', probability(probabilityOfLoss)],
      ['Median rank out of sample', medianRank],
      ['Most often chosen', `${winners[0].name} (${shareText(winners[0].share)})`],
      ['Splits', splits],
    ],
  },
);
