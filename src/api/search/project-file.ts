import { z } from 'zod';
import { columnSchema } from '../../stats/testing/dataset.ts';
import { adjustmentsSchema } from '../../tables/adjustments.ts';
import { readOptionsSchema } from '../../tables/options.ts';
import { studyColumnsSchema } from '../study-columns.ts';
import { projectRequestSchema } from './projects.ts';

export const projectSettingsSchema = z.object(
  projectRequestSchema.omit({ benchmark: true, target: true, riskFree: true, periods: true }).shape,
);

/** A project's settings, the columns of a file that hold its data, and how to read that file. */
export const projectFileSchema = z.strictObject({
  ...projectSettingsSchema.shape,
  ...studyColumnsSchema.shape,
  ...readOptionsSchema.shape,
  ...adjustmentsSchema.omit({ warmUp: true }).shape,
  price: columnSchema.optional().describe(readOptionsSchema.shape.price.description ?? ''),
});

export type ProjectFileOptions = z.input<typeof projectFileSchema>;
