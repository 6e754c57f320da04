import { z } from 'zod';

export const pValueSchema = z.number().min(0).max(1);

export const verdictSchema = z
  .object({
    pValue: pValueSchema
      .nullable()
      .describe("With a holdout, the holdout's: null while it is shut, or if it has no finalist"),
    basis: z.enum(['search', 'holdout']),
    headline: z
      .literal('spa')
      .optional()
      .describe("Present when pValue is SPA's consistent p-value, not the Reality Check's"),
    text: z.string().describe('What may be concluded at the 5% level'),
    caveats: z.array(z.string()).describe('Each starts with a short label and a colon'),
  })
  .meta({ id: 'Verdict' });

export type Verdict = z.infer<typeof verdictSchema>;

export const unitSchema = z
  .object({
    name: z.enum(['per-period', 'per-year', 'percent-per-year', 'percent-of-loss', 'percentage-points']),
    scale: z.number().describe('What an advantage a period is multiplied by, to be in this unit'),
  })
  .meta({ id: 'Unit' });
export type Unit = z.infer<typeof unitSchema>;
