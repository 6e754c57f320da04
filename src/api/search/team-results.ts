import { z } from 'zod';
import { measureSchema } from '../../ledger/settings.ts';
import { warnedShape } from '../../notices.ts';
import { pageQuery, stateQuerySchema } from '../common.ts';
import { unitSchema } from '../verdict.ts';
import { modelRowSchema } from './models.ts';
import { bestSchema } from './state.ts';

export const teamResultsQuerySchema = pageQuery().extend(stateQuerySchema.shape);
export type TeamResultsQuery = z.infer<typeof teamResultsQuerySchema>;

export const teamResultSchema = z
  .object({
    team: z.string(),
    tried: z.int().describe('Models that it submitted, sealed and withdrawn ones included'),
    sealed: z.int().describe('Those that count but have no series to show: sealed, or from a share file'),
    withdrawn: z.int().describe('Those that no longer count, whether sealed or not'),
    best: z
      .object({
        number: modelRowSchema.shape.number
          .nullable()
          .describe('Its place among the counted models, from 1; null while sealed'),
        ...bestSchema.pick({ name: true, entry: true, advantage: true }).shape,
        adjustedPValue: modelRowSchema.shape.adjustedPValue.describe(
          "StepM's, over all teams' models; null when it is sealed, does not vary or StepM is unavailable",
        ),
      })
      .nullable()
      .describe('Its best model that counts, over the search periods; null when all are withdrawn'),
  })
  .meta({ id: 'TeamResult' });
export type TeamResult = z.infer<typeof teamResultSchema>;

export const teamResultsSchema = z
  .object({
    measure: measureSchema,
    unit: unitSchema,
    ...warnedShape,
    items: z.array(teamResultSchema).describe('The team with the best model first'),
    total: z.int(),
    next: z.int().nullable(),
  })
  .meta({ id: 'TeamResults' });
export type TeamResults = z.infer<typeof teamResultsSchema>;
