import type { Appended } from '../../../api/search/state.ts';
import { checkWithdrawable, requireContribution, requireOpen } from '../../../ledger/search/rules.ts';
import { requireTeam } from '../../auth/access.ts';
import { requireEntry } from '../../log/entries.ts';
import { append } from '../../write/append.ts';
import type { Attempt } from '../../write/idempotency.ts';
import type { SearchDraft } from '../draft.ts';
import type { OpenSearch } from '../project.ts';
import { findHistory } from '../project.ts';
import { prepareRemainder } from '../remainder.ts';
import { writing } from '../writing.ts';

export function withdraw(
  project: OpenSearch,
  { index, reason }: { index: number; reason: string },
  attempt?: Attempt,
): Promise<Appended> {
  return append(project, { writing, needed: 'owner', attempt }, async (): Promise<SearchDraft> => {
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
