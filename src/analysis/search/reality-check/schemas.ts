import { z } from 'zod';
import {
  bootstrapShape,
  calibratedSchema,
  headlineField,
  holdoutShape,
  scoringShape,
} from '../../../api/search/projects.ts';
import {
  bestSchema,
  holdoutStateSchema,
  magnitudeSchema,
  stateViewSchema,
} from '../../../api/search/state.ts';
import { setStatisticSchema } from '../../../api/search/winners.ts';
import { studyColumnsSchema } from '../../../api/study-columns.ts';
import { verdictSchema } from '../../../api/verdict.ts';
import { adaptivitySchema } from '../../../ledger/search/entries.ts';
import { inputSchema, measureSchema, seedSchema } from '../../../ledger/settings.ts';
import { alphaSchema, reportShape, verdictShape } from '../../../stats/testing/declaration.ts';
import { panelShape } from '../../../stats/testing/panel.ts';
import { adjustmentsSchema } from '../../../tables/adjustments.ts';

export const optionsSchema = z.strictObject({
  input: inputSchema.describe("What the models' columns hold"),
  ...studyColumnsSchema.shape,
  measure: measureSchema.optional().describe("The input's first by default"),
  ...scoringShape,
  calibrated: calibratedSchema.default(true),
  ...adjustmentsSchema.shape,
  ...panelShape,
  ...holdoutShape,
  headline: headlineField,
  search: adaptivitySchema
    .optional()
    .describe('adaptive if any model was chosen in the light of earlier scores, as by an optimizer'),
  method: z
    .enum(['bootstrap', 'monte-carlo'])
    .default('bootstrap')
    .describe('Resample, or draw from a normal law'),
  ...bootstrapShape,
  seed: seedSchema.default(1).describe('Fixed by default, so that a rerun gives the same answer'),
  lags: z.int().min(0).optional().describe('Newey-West lags for monte-carlo; ⌊1.2·n^⅓⌋ by default'),
  stepM: z.boolean().default(false).describe("Also give each model's adjusted p-value"),
  confidenceSet: z
    .union([z.boolean(), setStatisticSchema])
    .default(false)
    .describe('Also give the Model Confidence Set; true means max'),
  alpha: alphaSchema,
});

export type Options = z.output<typeof optionsSchema>;

const fate = { pValue: z.number(), included: z.boolean() };

export const resultSchema = z.object({
  ...stateViewSchema.omit({ size: true }).shape,
  best: bestSchema.omit({ team: true, entry: true }),
  spa: stateViewSchema.shape.spa
    .unwrap()
    .extend({ best: bestSchema.pick({ name: true }).optional() })
    .nullable(),
  verdict: verdictSchema.describe('Left out of a run that is recorded in format 1'),
  magnitude: magnitudeSchema.nullable().describe('Left out of a run that is recorded in format 1'),
  holdout: holdoutStateSchema.optional(),
  stepM: z
    .array(z.object({ name: z.string(), adjustedPValue: z.number().nullable(), wins: z.boolean() }))
    .optional(),
  confidenceSet: z
    .object({
      benchmark: z.object(fate).optional().describe('Absent for losses with no benchmark'),
      models: z.array(z.object({ name: z.string(), ...fate })),
    })
    .optional(),
  ...verdictShape,
  ...reportShape,
  options: optionsSchema,
});

export type Result = z.output<typeof resultSchema>;

/** A confidence set of losses needs no benchmark. The p-value beside it is then of the models against their average. */
export function comparesModelsAlone({ input, benchmark, confidenceSet }: Options): boolean {
  return input === 'loss' && benchmark === undefined && confidenceSet !== false;
}
