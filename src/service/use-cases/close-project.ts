import type { OfAnyKind } from '../../api/kinds.ts';
import type { ClosingRequest } from '../../api/log.ts';
import { requireTeam } from '../auth/access.ts';
import type { OpenProject } from '../auth/open-project.ts';
import { KINDS } from '../kinds.ts';
import { append } from '../write/append.ts';
import type { Attempt } from '../write/idempotency.ts';

export function previewClosing(project: OpenProject): Promise<OfAnyKind<'closingPreview'>> {
  return KINDS[project.kind].previewClosing(project);
}

export function closeProject(
  project: OpenProject,
  { reason, size }: ClosingRequest,
  attempt?: Attempt,
): Promise<OfAnyKind<'appended'>> {
  const { writing, closingDraft } = KINDS[project.kind];
  const action = { type: 'closing', team: requireTeam(project.caller), reason };
  return append(project, { writing, needed: 'owner', attempt }, async () => ({
    ...(await closingDraft(project, action)),
    seenSize: size,
  })) as Promise<OfAnyKind<'appended'>>;
}
