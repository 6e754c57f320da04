import { z } from 'zod';

export const unitSchema = z
  .object({
    name: z.enum(['per-period', 'per-year', 'percent-per-year', 'percent-of-loss', 'percentage-points']),
    scale: z.number().describe('What an advantage a period is multiplied by, to be in this unit'),
  })
  .meta({ id: 'Unit' });
export type Unit = z.infer<typeof unitSchema>;
