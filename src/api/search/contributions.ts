import { z } from 'zod';
import { paramsSchema } from '../../ledger/params.ts';
import { adaptivitySchema } from '../../ledger/search/entries.ts';
import { reductionField } from '../../ledger/search/panel.ts';
import { proseSchema } from '../../ledger/text.ts';
import { warnedShape } from '../../notices.ts';
import { panelShape } from '../../stats/testing/panel.ts';
import { adjustmentsSchema } from '../../tables/adjustments.ts';
import { readOptionsSchema } from '../../tables/options.ts';
import { readingSchema } from '../../tables/reading.ts';
import { numbersSchema, periodsSchema } from '../common.ts';
import { studyColumnsSchema } from '../study-columns.ts';

export const adaptivityField = adaptivitySchema
  .optional()
  .describe(
    'adaptive if any model was chosen in the light of earlier scores, as by an optimizer; not in format 1',
  );

export const contributionRequestSchema = z
  .strictObject({
    models: z.array(
      z.strictObject({
        name: z.string(),
        values: numbersSchema,
        params: paramsSchema.optional().describe('Kept with the name; not in format 1'),
      }),
    ),
    periods: periodsSchema.optional().describe("Matched with the project's, when it has any"),
    reduction: reductionField,
    search: adaptivityField,
    note: proseSchema.optional(),
  })
  .meta({ id: 'ContributionRequest' });

const saltsSchema = z
  .array(z.string().regex(/^[0-9a-f]{64}$/, 'must be 32 bytes in lowercase hex'))
  .optional()
  .describe("One for each of the contribution's commitments, in their order");

export const saltsShape = {
  salts: saltsSchema,
  heldSalts: saltsSchema.describe('With a holdout: likewise, for the held periods'),
};

export const revealRequestSchema = z
  .strictObject({ ...contributionRequestSchema.omit({ note: true, search: true }).shape, ...saltsShape })
  .meta({ id: 'RevealRequest' });

/** For a file that is sent to a project made from a panel. Each is the project's by default, and only the columns' names may differ from it. */
export const panelFileSchema = z.object({ ...panelShape, ...studyColumnsSchema.shape });
export type PanelFileOptions = z.infer<typeof panelFileSchema>;

export const revealQuerySchema = z.object({
  ...readOptionsSchema.shape,
  ...adjustmentsSchema.shape,
  ...panelFileSchema.shape,
  ...saltsShape,
});

export const withdrawalRequestSchema = z.strictObject({
  reason: proseSchema.refine((text) => text.trim() !== '', 'must not be blank'),
});

/** For a table file sent as the raw body. */
export const uploadQuerySchema = z.object({
  ...readOptionsSchema.shape,
  ...adjustmentsSchema.shape,
  ...panelFileSchema.shape,
  search: adaptivityField,
  note: proseSchema.optional().describe('Recorded with the contribution'),
});
export type UploadQuery = z.infer<typeof uploadQuerySchema>;

export const validationSchema = z
  .object({
    models: z.int(),
    names: z.array(z.string()).describe('The first 100'),
    rows: z.int(),
    matchedBy: z.enum(['period', 'order']).describe("How rows were paired with the project's"),
    ...warnedShape,
    reading: readingSchema.optional(),
  })
  .meta({ id: 'Validation' });
export type Validation = z.infer<typeof validationSchema>;
