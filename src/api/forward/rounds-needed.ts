import { z } from 'zod';

const rounds = z.int().positive().nullable();

export const roundsNeededSchema = z
  .object({
    estimates: z.array(
      z.object({
        advantage: z.string().describe('Its size in words, such as "a yearly Sharpe ratio of 1"'),
        openEnded: rounds.describe(
          'Rounds that give an even chance of p ≤ 0.05; null if more than a test may have',
        ),
        planned: rounds.describe('Likewise, with one look after that many rounds'),
      }),
    ),
    text: z.array(z.string()).describe('A sentence for each estimate, and then what was assumed'),
  })
  .meta({ id: 'RoundsNeeded' });

export type RoundsNeeded = z.infer<typeof roundsNeededSchema>;
