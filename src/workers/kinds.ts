import { z } from 'zod';
import { projectFileSchema } from '../api/kinds.ts';
import { conform } from '../ledger/json.ts';
import { KIND_NAMES, type KindName, kindOf } from '../ledger/kinds.ts';
import { type FieldsAndFile, readFieldsAndFile } from '../requests/form.ts';
import { prepareForward } from './forward/project-tasks.ts';
import type { PreparedProject } from './prepared-project.ts';
import { type ProjectInput, prepareSearch } from './search/project-tasks.ts';

/** How each kind of project reads a request to create one. */
const KINDS: Record<KindName, (input: ProjectInput & { read: FieldsAndFile }) => Promise<PreparedProject>> = {
  search: prepareSearch,
  forward: prepareForward,
};

const statedKindSchema = z.object({ kind: z.enum(KIND_NAMES).optional() });

export async function prepareProject(input: ProjectInput): Promise<PreparedProject> {
  if (input.share) return prepareSearch(input);
  const read = await readFieldsAndFile(input, projectFileSchema);
  return KINDS[kindOf(conform(statedKindSchema, read.fields))]({ ...input, read });
}
