import { z } from 'zod';
import { ledgerFormatSchema } from '../../ledger/formats.ts';
import {
  costSchema,
  definitionSchema,
  kindSchema,
  positiveSchema,
  seatsSchema,
} from '../../ledger/forward/definition.ts';
import { descriptionShape, rngSchema, seedSchema } from '../../ledger/settings.ts';
import { lineSchema, proseSchema, slugSchema } from '../../ledger/text.ts';
import { identitySchema, listingSchema, visibilitySchema } from '../projects.ts';
import { roundsNeededSchema } from './rounds-needed.ts';
import { appendedSchema, stateSchema } from './state.ts';

const fixed = definitionSchema.shape;

export const projectRequestSchema = z
  .strictObject({
    kind: kindSchema,
    slug: slugSchema.describe('Its name in addresses: lowercase letters, digits and hyphens'),
    title: lineSchema.describe('One line'),
    input: fixed.input.describe('What entrants send: forecasts, or the weights of a portfolio'),
    measure: fixed.measure.describe(
      'mse, mae, pinball or brier for forecasts; mean, the mean log return, for weights',
    ),
    series: fixed.series.default(['value']).describe('The names of what is forecast, or of the assets'),
    benchmark: z
      .union(
        [z.number(), ...fixed.benchmark.options],
        'must be a number, an item for each series, "last" or "sent"',
      )
      .describe(
        'What entrants must beat: one number, or a constant prediction; last, the outcome a horizon before; or sent, which an owner predicts each round',
      ),
    quantiles: fixed.quantiles.describe(
      'For pinball: the quantiles that are forecast, rising, between 0 and 1',
    ),
    scale: z
      .union(
        [positiveSchema, z.array(positiveSchema)],
        'must be a number from 1e-50 to 1e50, or one for each series',
      )
      .optional()
      .describe(
        "For mse, mae and pinball: divides each series' errors, so that the largest series does not decide alone. 1 by default",
      ),
    cost: costSchema
      .optional()
      .describe('For weights: the fraction lost on each unit traded; 0.001 is ten basis points'),
    horizon: fixed.horizon
      .default(1)
      .describe(
        'How many rounds ahead predictions look. It is 1 if they are made once the last outcome is known',
      ),
    reach: fixed.reach.describe(
      "The worst move allowed for. For weights, of an asset's excess return in a round, as a fraction; for mse, of |outcome − benchmark|/scale",
    ),
    seats: seatsSchema
      .default(10)
      .describe('How many entrants there may ever be. Each seat costs power, even if it stays empty'),
    teamSeats: seatsSchema.optional().describe('How many seats one team may take; all of them by default'),
    length: fixed.length.describe(
      'Plans one verdict after this many rounds, at least 12 × horizon. Without it the verdict may be read after every round',
    ),
    B: z.int().optional().describe('With a length: the number of resamples; 1000 by default'),
    rng: rngSchema
      .optional()
      .describe('With a length: the generator of uniform numbers; seedrandom by default'),
    seed: seedSchema.optional().describe('With a length: random by default; ran2 needs an integer'),
    from: slugSchema.optional().describe('A search on this server that this test follows'),
    ledgerFormat: ledgerFormatSchema.optional().describe('The stored format, kept for ever; 3 by default'),
    visibility: visibilitySchema
      .default('public')
      .describe('Whether anyone may read it, and each prediction once its deadline has passed'),
    ...descriptionShape,
    contact: proseSchema.optional().describe('Shown with the project, but kept out of its log'),
  })
  .meta({ id: 'ForwardProjectRequest' });
export type ForwardProjectRequest = z.input<typeof projectRequestSchema>;

export const projectRowSchema = listingSchema
  .extend({
    ...definitionSchema.pick({ kind: true, input: true, measure: true, seats: true }).shape,
    ...stateSchema.pick({ rounds: true, next: true, evidence: true, pValue: true, verdict: true }).shape,
    owner: z.string().describe('The team that created it'),
    entrants: z.int().describe('Seats taken'),
  })
  .meta({ id: 'ForwardProjectRow' });
export type ForwardProjectRow = z.infer<typeof projectRowSchema>;

export const projectSchema = z
  .object({ ...definitionSchema.shape, ...projectRowSchema.shape, ...identitySchema.shape })
  .meta({ id: 'ForwardProject' });
export type ForwardProject = z.infer<typeof projectSchema>;

export const createdProjectSchema = z
  .object({ ...projectSchema.shape, ...appendedSchema.shape, roundsNeeded: roundsNeededSchema })
  .meta({ id: 'CreatedForwardProject' });
export type CreatedForwardProject = z.infer<typeof createdProjectSchema>;
