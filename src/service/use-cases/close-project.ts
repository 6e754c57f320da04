import type { OfAnyKind } from '../../api/kinds.ts';
import { requireTeam } from '../auth/access.ts';
import type { OpenProject } from '../auth/open-project.ts';
import { KINDS } from '../kinds.ts';
import { append } from '../write/append.ts';
import type { Attempt } from '../write/idempotency.ts';

export function closeProject(
  project: OpenProject,
  { reason }: { reason?: string },
  attempt?: Attempt,
): Promise<OfAnyKind<'appended'>> {
  const { writing, closingDraft } = KINDS[project.kind];
  const action = { type: 'closing', team: requireTeam(project.caller), reason };
  return append(project, { writing, needed: 'owner', attempt }, () => closingDraft(project, action));
}
