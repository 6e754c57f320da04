import { z } from 'zod';
import { KIND_NAMES } from '../ledger/kinds.ts';
import { lineSchema, slugSchema } from '../ledger/text.ts';
import { pageQuery } from './common.ts';
import { roleSchema } from './teams.ts';

export const visibilitySchema = z.enum(['public', 'private']);
export type Visibility = z.infer<typeof visibilitySchema>;

export const projectsQuerySchema = pageQuery().extend({
  search: lineSchema.optional().describe('Text in the slug or title'),
  // Released clients send no kind, and can read only searches.
  kind: z
    .enum([...KIND_NAMES, 'all'])
    .optional()
    .describe('The kind of project to list; search by default'),
  from: slugSchema.optional().describe('Only the projects that follow this one'),
});

export type ProjectsQuery = z.infer<typeof projectsQuerySchema>;

/** What a list shows of a project of any kind. */
export const listingSchema = z.object({
  slug: z.string(),
  title: z.string(),
  visibility: visibilitySchema,
  created: z.string(),
  size: z.int().describe('Entries in the log'),
  closed: z.boolean(),
  role: roleSchema.nullable().describe("The caller's role"),
});
export type Listing = z.infer<typeof listingSchema>;

export const identitySchema = z.object({
  origin: z.string().describe("The log's name in its checkpoints"),
  key: z.string().describe("The log's verifier key"),
  contact: z.string().optional(),
});
