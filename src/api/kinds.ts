import { z } from 'zod';
import type { KindName } from '../ledger/kinds.ts';
import { closingPreviewSchema } from './search/closing.ts';
import {
  createdProjectSchema,
  projectRequestSchema,
  projectRowSchema,
  projectSchema,
} from './search/projects.ts';
import { appendedSchema, entryRowSchema, stateSchema } from './search/state.ts';

/** The schemas that each kind of project gives to the routes that all kinds share. */
const KINDS = {
  search: {
    projectRequest: projectRequestSchema,
    projectRow: projectRowSchema,
    project: projectSchema,
    createdProject: createdProjectSchema,
    state: stateSchema,
    appended: appendedSchema,
    entryRow: entryRowSchema,
    closingPreview: closingPreviewSchema,
  },
} satisfies Record<KindName, object>;

export { projectFileSchema } from './search/projects.ts';

type Schemas = (typeof KINDS)[KindName];
export type OfAnyKind<Part extends keyof Schemas> = z.output<Schemas[Part]>;

export function ofAnyKind<Part extends keyof Schemas>(part: Part): z.ZodType<OfAnyKind<Part>> {
  const schemas = Object.values(KINDS).map((kind) => kind[part]);
  return (schemas.length > 1 ? z.union(schemas) : schemas[0]) as z.ZodType<OfAnyKind<Part>>;
}
