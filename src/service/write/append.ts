import type { Appended, Receipt } from '../../api/log.ts';
import type { Role } from '../../api/teams.ts';
import { parseEntry } from '../../ledger/stored.ts';
import type { OpenProject } from '../auth/open-project.ts';
import { issueReceipt } from '../log/proofs.ts';
import { stateAfter } from '../search/models/states.ts';
import { commit, type Outcome, outcomeOf } from './commit.ts';
import type { Draft, Notes } from './draft.ts';
import { type Attempt, idempotently } from './idempotency.ts';
import { withStaged } from './staging.ts';

async function replyWith(
  project: OpenProject,
  receipt: Receipt,
  { warnings, reading }: Notes,
): Promise<Appended> {
  const state = await stateAfter(project, parseEntry(receipt.entry));
  return { index: receipt.index, state, receipt, warnings, reading };
}

/** The reply for an entry that is already in the log. Its writer may have died before it kept the checkpoint. */
export async function replyAgain(project: OpenProject, { index, ...notes }: Outcome): Promise<Appended> {
  const receipt = await issueReceipt(project, index, index + 1);
  await project.ledger.checkpointCopies.keep(project.slug, receipt.checkpoint);
  return replyWith(project, receipt, notes);
}

/** The write path: prepare with no lock held, append in one short transaction, and answer after the commit. */
export async function append(
  project: OpenProject,
  { needed, attempt }: { needed: Role; attempt?: Attempt },
  prepare: () => Promise<Draft>,
): Promise<Appended> {
  let receipt: Receipt | undefined;
  const outcome = await idempotently<Outcome>(project.ledger, attempt, async () => {
    const draft = await prepare();
    receipt = await withStaged(project, draft, (staged) =>
      commit(project, { draft: staged, needed, attempt }),
    );
    return outcomeOf(draft, receipt.index);
  });
  return receipt ? replyWith(project, receipt, outcome) : replyAgain(project, outcome);
}
