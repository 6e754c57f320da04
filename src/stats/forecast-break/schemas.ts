import { z } from 'zod';
import type { Warned } from '../../notices.ts';
import { regressionShape } from '../regression/sample.ts';
import { splitSchema } from '../regression/splits.ts';
import { columnSchema } from '../testing/dataset.ts';
import { alphaSchema, reportShape, verdictShape } from '../testing/declaration.ts';
import { TRIMS } from './table-layout.ts';

const { target, base, arLags, intercept, horizon, from, to } = regressionShape;
const name = z.string().min(1);

const ownColumn = (description: string) => columnSchema.optional().describe(`Own forecasts: ${description}`);

/** A table with a row for each candidate date, from a model that the user has fitted. */
export const ownShape = {
  rowsBefore: ownColumn("the column that counts the observations before each row's candidate date"),
  sampleSize: z
    .int()
    .min(2)
    .max(1e9)
    .optional()
    .describe('Own forecasts: the observations in the whole sample'),
  preBreakForecast: ownColumn('the forecast from the parameters before the date'),
  postBreakForecast: ownColumn('the same forecast from the parameters after it'),
  preBreakVariance: ownColumn('the squared standard error of the pre-break forecast, from estimation alone'),
  postBreakVariance: ownColumn('the same for the post-break forecast'),
  forecastCovariance: ownColumn('the covariance of the two, if they share estimated parameters'),
  fullForecast: ownColumn('the forecast from the whole sample, the same in every row'),
};

export const optionsSchema = z.strictObject({
  target: target.optional().describe('The column to forecast, unless you give your own forecasts'),
  base: base.describe('Predictors; row t holds what was known at t, and the last row makes the forecast'),
  arLags: arLags.describe('Lags of the target among the predictors'),
  intercept: intercept.describe('Whether the model has an intercept'),
  horizon,
  from,
  to,
  breaking: z
    .union([name, z.array(name).min(1).max(102)], 'must be all, intercept, or column names')
    .default('all')
    .describe(
      "The coefficients that may break: all, intercept, or columns; the target's name means its lags",
    ),
  trim: z
    .literal(TRIMS)
    .optional()
    .describe('The share at each end of the sample where no break is sought: 0.15, the default, or 0.05'),
  breakAt: splitSchema
    .optional()
    .describe(
      'A date known beforehand: the pairs before the break, their share, or the first period after it',
    ),
  covariance: z
    .enum(['hc3', 'homoskedastic'])
    .default('hc3')
    .describe('hc3 allows the error variance to change; homoskedastic pools it'),
  fullPath: z
    .boolean()
    .optional()
    .describe(
      'Report W at every date even when there are over 2,000; by default about 500 are then reported',
    ),
  window: z
    .int()
    .min(10)
    .max(1_000_000)
    .optional()
    .describe(
      'Roll the test through the sample in windows of this many pairs, and compare the forecasts it picks',
    ),
  recommendBy: z
    .enum(['W', 'S'])
    .optional()
    .describe(
      'The statistic that picks the forecast: W, the default, or S, whose size varies less with the date',
    ),
  ...ownShape,
  alpha: alphaSchema,
});

const testSchema = z.object({
  statistic: z.number(),
  criticalValue: z.number().describe('At the level alpha'),
  pValue: verdictShape.pValue,
});

const comparisonSchema = z.object({
  breakEvenSize: z
    .number()
    .describe('ζ^½: the break, in standard errors, at which the two are equally accurate'),
  W: testSchema,
  S: testSchema,
});

/** Table 6's ways to forecast: the full sample, unless the test that is named rejects. */
export const RULES = [
  'full',
  'postBreakSupWald',
  'postBreakW',
  'postBreakS',
  'shrinkageSupWald',
  'shrinkageW',
  'shrinkageS',
] as const;
export type Rule = (typeof RULES)[number];

const rollingSchema = z.object({
  windows: z.int().describe('Windows whose forecast can be scored'),
  flagged: z
    .int()
    .describe('Those in which any test rejects; in the others every rule gives the same forecast'),
  rules: z.record(
    z.enum(RULES),
    z.object({
      rejected: z.number().describe('The share of windows in which the rule leaves the full-sample forecast'),
      msfe: z.number().describe('Mean squared forecast error over every window'),
      relativeMsfe: z
        .number()
        .optional()
        .describe('Over the flagged windows, if any, as a multiple of that of postBreakSupWald'),
    }),
  ),
  path: z
    .array(
      z.object({
        period: z.string().describe('The period that is forecast'),
        actual: z.number(),
        W: z.number(),
        breakPeriod: z.string(),
        forecasts: z.record(z.enum(RULES), z.number()),
      }),
    )
    .optional()
    .describe('Each window. Over 2,000 are reported only with fullPath'),
});

export const resultSchema = z.object({
  ...verdictShape,
  monteCarloError: z.number().describe('Of pValue, from the simulation behind the fixed tables'),
  W: z.number().describe('The largest Wald statistic for a break in the forecast'),
  S: z.number().describe('√W less the break-even size of the post-break forecast'),
  preBreakRows: z.int().describe('Pairs before the break'),
  breakPeriod: z.string().describe("The period of the first pair's target after the break"),
  origin: z.string().describe('The period whose predictors make the forecasts'),
  forecasts: z.object({ full: z.number(), postBreak: z.number(), shrinkage: z.number() }),
  recommended: z.enum(['full', 'shrinkage']).describe('Which forecast to use'),
  comparisons: z
    .object({ postBreak: comparisonSchema, shrinkage: comparisonSchema })
    .describe('Each against the full-sample forecast. The headline is postBreak.W'),
  supWald: testSchema
    .extend({ degreesOfFreedom: z.int(), preBreakRows: z.int() })
    .describe("Andrews' test of no break at all; with breakAt, the Wald test at that date"),
  path: z.array(z.object({ preBreakRows: z.int(), period: z.string(), W: z.number() })),
  rolling: rollingSchema.optional().describe('With window. The other fields then describe the latest window'),
  ...reportShape,
  options: optionsSchema,
});

export type Options = z.output<typeof optionsSchema>;
export type Rolling = z.output<typeof rollingSchema>;
export type Result = z.output<typeof resultSchema>;
/** A result before it is put into words. */
export type Findings = Omit<Result, 'hypotheses' | 'conclusion' | keyof Warned>;
