import { roundsNeeded } from '../../analysis/forward/rounds-needed.ts';
import { projectRequestSchema } from '../../api/forward/projects.ts';
import type { RoundsNeeded } from '../../api/forward/rounds-needed.ts';
import { InputError } from '../../errors.ts';
import type { Definition } from '../../ledger/forward/definition.ts';
import { conform } from '../../ledger/json.ts';
import { warned } from '../../notices.ts';
import type { FieldsAndFile } from '../../requests/form.ts';
import { defineProject } from '../../requests/forward/define-project.ts';
import type { PreparedProject } from '../prepared-project.ts';

export interface PreparedForward extends PreparedProject {
  definition: Definition;
  notes: PreparedProject['notes'] & { roundsNeeded: RoundsNeeded };
}

export async function prepareForward({ read }: { read: FieldsAndFile }): Promise<PreparedForward> {
  if (read.file)
    throw new InputError('a forward test is created from its settings alone, as JSON, with no file');
  const request = conform(projectRequestSchema, read.fields);
  const { visibility, contact, from } = request;
  const definition = defineProject(request);
  return {
    definition,
    listing: { visibility, contact, follows: from },
    pieces: [],
    notes: { ...warned([]), roundsNeeded: roundsNeeded(definition) },
  };
}
