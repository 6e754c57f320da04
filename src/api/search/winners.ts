import { z } from 'zod';
import { warnedShape } from '../../notices.ts';
import { pageQuery, stateQuerySchema } from '../common.ts';
import { modelRowSchema } from './models.ts';

const alpha = z.number().gt(0).lt(1).default(0.05).describe('Significance level');

const notCoveredSchema = z
  .object({
    sealed: z.int().describe('Models that count, but whose own scores are not known'),
    withoutVariation: z.int().describe('Disclosed models that do not vary'),
  })
  .meta({ id: 'NotCovered' });

const ranking = {
  measure: z.string(),
  size: z.int(),
  alpha: z.number(),
  notCovered: notCoveredSchema,
  ...warnedShape,
  total: z.int(),
  next: z.int().nullable(),
};

export const stepMQuerySchema = pageQuery(10_000).extend({ ...stateQuerySchema.shape, alpha });
export type StepMQuery = z.infer<typeof stepMQuerySchema>;

export const stepMSchema = z
  .object({
    ...ranking,
    winners: z.int().describe('Models that beat the benchmark, with a family-wise error rate of alpha'),
    items: z.array(modelRowSchema.extend({ wins: z.boolean() })).describe('By t, largest first'),
  })
  .meta({ id: 'StepM' });
export type StepM = z.infer<typeof stepMSchema>;

export const setStatisticSchema = z.enum(['max', 'range']);
export type SetStatistic = z.infer<typeof setStatisticSchema>;

export const confidenceSetQuerySchema = stepMQuerySchema.extend({
  statistic: setStatisticSchema.default('max').describe('Against the average of the set, or pair by pair'),
});
export type ConfidenceSetQuery = z.infer<typeof confidenceSetQuerySchema>;

const fate = { pValue: z.number(), included: z.boolean() };

export const confidenceSetSchema = z
  .object({
    ...ranking,
    statistic: setStatisticSchema,
    included: z.int().describe('Models in the set, not counting the benchmark'),
    benchmark: z.object(fate),
    items: z
      .array(
        modelRowSchema.pick({ number: true, name: true, team: true, entry: true, value: true }).extend(fate),
      )
      .describe('By p-value, largest first'),
  })
  .meta({ id: 'ConfidenceSet' });
export type ConfidenceSet = z.infer<typeof confidenceSetSchema>;
