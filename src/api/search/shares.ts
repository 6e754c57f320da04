import { z } from 'zod';
import { projectRequestSchema } from './projects.ts';

export const importQuerySchema = z.object({
  slug: projectRequestSchema.shape.slug,
  title: projectRequestSchema.shape.title.optional().describe("The share file's by default"),
  visibility: projectRequestSchema.shape.visibility,
});

export type ImportQuery = z.input<typeof importQuerySchema>;
