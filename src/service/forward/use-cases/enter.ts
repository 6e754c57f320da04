import type { ForwardAppended } from '../../../api/forward/state.ts';
import type { EntrantRequest } from '../../../api/forward/writes.ts';
import { requireTeam } from '../../auth/access.ts';
import { append } from '../../write/append.ts';
import type { Attempt } from '../../write/idempotency.ts';
import type { OpenForward } from '../project.ts';
import { writing } from '../writing.ts';

export function enter(
  project: OpenForward,
  entrant: EntrantRequest,
  attempt?: Attempt,
): Promise<ForwardAppended> {
  const action = { ...entrant, type: 'entrant', team: requireTeam(project.caller) } as const;
  return append(project, { writing, needed: 'contributor', attempt }, async () => ({ action }));
}
