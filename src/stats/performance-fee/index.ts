import { z } from 'zod';
import { warned } from '../../notices.ts';
import { errorOfP, probability } from '../../wording.ts';
import { comparisonShape } from '../forecasts/reply.ts';
import { periodOf } from '../regression/sample.ts';
import { type Declaration, declareTest, reportShape, verdictShape } from '../testing/declaration.ts';
import { asymptoticTest } from './asymptotic.ts';
import { bootstrapSchema, bootstrapTest } from './bootstrap.ts';
import { feeCost } from './cost.ts';
import { feeEstimator } from './fee.ts';
import { optionsSchema } from './options.ts';
import { ownForecastsMistake } from './own-weights.ts';
import { prepare } from './prepare.ts';
import { conclusion, hypotheses, warnings } from './words.ts';

const { statistic, pValue } = verdictShape;

const resultSchema = z.object({
  ...verdictShape,
  fee: z.number().describe('What the investor would pay for the candidate, per period, in decimals'),
  asymptotic: z
    .object({ standardError: z.number(), statistic, pValue })
    .describe('One-sided, allowing for the error in models that the test fits; the headline test'),
  bootstrap: bootstrapSchema,
  scored: comparisonShape.scored.describe('The periods invested in'),
  ...reportShape,
  options: optionsSchema,
});

export const performanceFee: Declaration<'performance-fee', typeof optionsSchema, typeof resultSchema> =
  declareTest({
    name: 'performance-fee',
    title: "McCracken and Valente's test of a performance fee",
    question: 'Would an investor pay to forecast returns with the extra predictors?',
    options: optionsSchema,
    result: resultSchema,
    cost: feeCost,
    run(data, options) {
      const { market, settings } = prepare(data, options);
      const estimate = feeEstimator(market, settings)(market);
      const asymptotic = asymptoticTest(market, settings, estimate);
      const bootstrap = bootstrapTest(market, settings, estimate.fee);
      const findings = { market, settings, estimate, asymptotic, bootstrap };
      const { split, ...unsplit } = settings;
      return {
        statistic: asymptotic.statistic,
        pValue: asymptotic.pValue,
        fee: estimate.fee,
        asymptotic,
        bootstrap,
        hypotheses: hypotheses(market),
        conclusion: conclusion(findings),
        sample: market.report,
        scored: {
          n: market.n - split,
          first: periodOf(market, split),
          last: market.report.last,
        },
        ...warned([ownForecastsMistake(market, options), ...warnings(findings)]),
        options: market.own ? unsplit : settings,
      };
    },
    lines: ({ fee, asymptotic, bootstrap, scored }) => [
      ['Fee per period', fee],
      ['Standard error', asymptotic.standardError],
      ['Statistic', asymptotic.statistic],
      ['Asymptotic p-value', probability(asymptotic.pValue)],
      ['Bootstrap p-value', probability(bootstrap.pValue)],
      ['Monte Carlo error', errorOfP(bootstrap.monteCarloError)],
      ['Forecasts', scored.n],
    ],
  });
