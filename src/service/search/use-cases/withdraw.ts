import type { Appended } from '../../../api/log.ts';
import { checkWithdrawable, requireContribution, requireOpen } from '../../../ledger/search/rules.ts';
import { requireTeam } from '../../auth/access.ts';
import type { OpenProject } from '../../auth/open-project.ts';
import { findHistory, requireEntry } from '../../log/entries.ts';
import { append } from '../../write/append.ts';
import type { Attempt } from '../../write/idempotency.ts';
import { prepareRemainder } from '../remainder.ts';

export function withdraw(
  project: OpenProject,
  { index, reason }: { index: number; reason: string },
  attempt?: Attempt,
): Promise<Appended> {
  return append(project, { needed: 'owner', attempt }, async () => {
    requireEntry(project, index);
    const team = requireTeam(project.caller);
    // The fold checks these again under the lock. Here they spare a refused withdrawal the merging.
    requireOpen(project.state.closed, 'withdrawal');
    checkWithdrawable(requireContribution(await findHistory(project.ledger.db, project.slug, index), index));
    return {
      action: { type: 'withdrawal', team, contribution: index, reason },
      remainder: await prepareRemainder(project, { size: project.size, without: index }),
    };
  });
}
