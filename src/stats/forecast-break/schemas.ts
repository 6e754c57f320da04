import { z } from 'zod';
import { regressionShape } from '../regression/sample.ts';
import { splitSchema } from '../regression/splits.ts';
import { alphaSchema, reportShape, verdictShape } from '../testing/declaration.ts';
import { TRIMS } from './table-layout.ts';

const { target, base, arLags, intercept, horizon, from, to } = regressionShape;
const name = z.string().min(1);

export const optionsSchema = z.strictObject({
  target,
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
  ...reportShape,
  options: optionsSchema,
});

export type Options = z.output<typeof optionsSchema>;
export type Result = z.output<typeof resultSchema>;
/** A result before it is put into words. */
export type Findings = Omit<Result, 'hypotheses' | 'conclusion' | 'warnings'>;
