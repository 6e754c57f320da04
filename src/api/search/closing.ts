import { z } from 'zod';
import { measureSchema } from '../../ledger/settings.ts';
import { warnedShape } from '../../notices.ts';

const teamSchema = z.object({
  team: z.string(),
  finalists: z
    .array(z.object({ measure: measureSchema, name: z.string(), entry: z.int() }))
    .describe('The models that the holdout would test'),
  sealed: z
    .array(
      z.object({
        entry: z.int(),
        models: z.int(),
        revealable: z.boolean().describe('False for evidence imported from a share file'),
      }),
    )
    .describe('Its counted contributions whose series the ledger lacks'),
});

export const closingPreviewSchema = z
  .object({
    size: z.int().describe('Entries in the log. Send it with the closing, to close only on what this shows'),
    holdout: z.int().nullable().describe('The number of held periods, which the closing opens'),
    teams: z.array(teamSchema).describe('Those with a counted contribution, in order of their first'),
    ...warnedShape,
  })
  .meta({ id: 'ClosingPreview' });
export type ClosingPreview = z.infer<typeof closingPreviewSchema>;
export type TeamAtClosing = z.infer<typeof teamSchema>;
