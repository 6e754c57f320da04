import { z } from 'zod';
import type { KindName } from '../ledger/kinds.ts';
import * as forwardProjects from './forward/projects.ts';
import * as forwardState from './forward/state.ts';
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
  forward: {
    projectRequest: forwardProjects.projectRequestSchema,
    projectRow: forwardProjects.projectRowSchema,
    project: forwardProjects.projectSchema,
    createdProject: forwardProjects.createdProjectSchema,
    state: forwardState.stateSchema,
    appended: forwardState.appendedSchema,
    entryRow: forwardState.entryRowSchema,
    closingPreview: forwardState.closingPreviewSchema,
  },
} satisfies Record<KindName, object>;

export { projectFileSchema } from './search/projects.ts';

type Schemas = (typeof KINDS)[KindName];
export type OfAnyKind<Part extends keyof Schemas> = z.output<Schemas[Part]>;

export function ofAnyKind<Part extends keyof Schemas>(part: Part): z.ZodType<OfAnyKind<Part>> {
  return z.union(Object.values(KINDS).map((kind) => kind[part])) as unknown as z.ZodType<OfAnyKind<Part>>;
}
