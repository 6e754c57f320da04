import { z } from 'zod';

export const pValueSchema = z.number().min(0).max(1);

export const verdictSchema = z
  .object({
    pValue: pValueSchema
      .nullable()
      .describe("With a holdout, the holdout's: null while it is shut, or if it has no finalist"),
    basis: z.enum(['search', 'holdout']),
    text: z.string().describe('What may be concluded at the 5% level'),
    caveats: z.array(z.string()).describe('Each starts with a short label and a colon'),
  })
  .meta({ id: 'Verdict' });

export type Verdict = z.infer<typeof verdictSchema>;
