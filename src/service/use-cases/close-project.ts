import type { Appended } from '../../api/log.ts';
import { loadFinal } from '../../ledger/search/holdout/finalists.ts';
import { requireOpen } from '../../ledger/search/rules.ts';
import { getBlob } from '../../store/blobs.ts';
import { requireTeam } from '../auth/access.ts';
import type { OpenProject } from '../auth/open-project.ts';
import { heldBlobSource } from '../log/entries.ts';
import { scoringContextOf } from '../search/models/scoring-context.ts';
import { append } from '../write/append.ts';
import type { Attempt } from '../write/idempotency.ts';

/** With a holdout, the closing also opens it and tests the finalists, all in its one transaction. */
export function closeProject(
  project: OpenProject,
  { reason }: { reason?: string },
  attempt?: Attempt,
): Promise<Appended> {
  const { ledger, slug, definition } = project;
  const action = { type: 'closing', team: requireTeam(project.caller), reason } as const;
  return append(project, { needed: 'owner', attempt }, async () => {
    requireOpen(project.state.closed, 'closing');
    if (!definition.holdout) return { action };
    const context = await scoringContextOf(project);
    return {
      action,
      // Under the lock, so that no contribution can arrive between the choice of finalists and the entry.
      async complete(earlier, tx) {
        const sources = {
          blob: (digest: string) => getBlob(tx, slug, digest),
          heldBlob: heldBlobSource(project, tx),
        };
        const final = await loadFinal(definition, [...(await earlier.histories())], sources);
        return { ...action, holdout: await ledger.workers.run('testHoldout', { context, final }) };
      },
    };
  });
}
