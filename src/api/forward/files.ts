import { z } from 'zod';
import { lineSchema, proseSchema } from '../../ledger/text.ts';
import { readOptionsSchema } from '../../tables/options.ts';
import { studyColumnsSchema } from '../study-columns.ts';

const { columns, price, dropMissing, modelColumn: _, ...reading } = readOptionsSchema.shape;

const layoutShape = {
  ...reading,
  seriesColumn: z.string().optional().describe('In a long table, the column that names the series'),
};

const period = lineSchema.optional().describe("The round's period, for a file that has no periods");

/** How to read a file of predictions. */
export const predictionFileSchema = z.object({
  period,
  entrant: lineSchema.optional().describe('Whose predictions they are, for a file that does not say'),
  ...layoutShape,
  entrantColumn: z.string().optional().describe('In a long table, the column that names the entrants'),
  quantileColumn: z.string().optional().describe('In a long table, the column that gives the quantiles'),
  columns: columns.describe('Read values from these columns only'),
});
export type PredictionFileOptions = z.infer<typeof predictionFileSchema>;

/** How to read a file of what the series did. */
export const outcomeFileSchema = z.object({
  period,
  riskFree: studyColumnsSchema.shape.riskFree,
  levels: z.boolean().optional().describe('Every series is a price: read each as its simple returns'),
  price: price.describe('A column of prices, whose simple returns are the outcomes'),
  ...layoutShape,
  dropMissing: dropMissing.describe('Leave out periods in which any series has no value, such as holidays'),
  gaps: z
    .enum(['flat'])
    .optional()
    .describe('For weights: an asset that has no return earns the risk-free rate'),
});
export type OutcomeFileOptions = z.infer<typeof outcomeFileSchema>;

export const correctionFileSchema = z.object({
  reason: proseSchema
    .refine((text) => text.trim() !== '', 'must not be blank')
    .describe('Why; it is recorded'),
  ...outcomeFileSchema.shape,
});
export type CorrectionFileOptions = z.infer<typeof correctionFileSchema>;
