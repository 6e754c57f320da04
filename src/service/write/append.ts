import type { AppendReply, Receipt } from '../../api/log.ts';
import type { Role } from '../../api/teams.ts';
import { parseEntry } from '../../ledger/stored.ts';
import { noticesOf } from '../../notices.ts';
import type { OpenProject } from '../auth/open-project.ts';
import { issueReceipt } from '../log/proofs.ts';
import { commit, type Outcome, outcomeOf } from './commit.ts';
import type { Draft, Writing } from './draft.ts';
import { type Attempt, idempotently } from './idempotency.ts';
import { withStaged } from './staging.ts';

async function replyWith<Shown>(
  project: OpenProject,
  writing: Writing<Draft, Shown>,
  receipt: Receipt,
  { index, ...notes }: Outcome,
): Promise<AppendReply<Shown>> {
  return { index, state: await writing.stateAfter(project, parseEntry(receipt.entry)), receipt, ...notes };
}

/** The reply for an entry that is already in the log. Its writer may have died before it kept the checkpoint. */
export async function replyAgain<Shown>(
  project: OpenProject,
  writing: Writing<Draft, Shown>,
  outcome: Outcome,
): Promise<AppendReply<Shown>> {
  const receipt = await issueReceipt(project, outcome.index, outcome.index + 1);
  await project.ledger.checkpointCopies.keep(project.slug, receipt.checkpoint);
  return replyWith(project, writing, receipt, { ...outcome, notices: noticesOf(outcome) });
}

/** The write path: prepare with no lock held, append in one short transaction, and answer after the commit. */
export async function append<KindDraft extends Draft, Shown>(
  project: OpenProject,
  { writing, needed, attempt }: { writing: Writing<KindDraft, Shown>; needed: Role; attempt?: Attempt },
  prepare: () => Promise<NoInfer<KindDraft>>,
): Promise<AppendReply<Shown>> {
  let receipt: Receipt | undefined;
  const outcome = await idempotently<Outcome>(project.ledger, attempt, async () => {
    const draft = await prepare();
    receipt = await withStaged(project, draft, (staged) =>
      commit(project, { draft: staged, writing, needed: draft.needed ?? needed, attempt }),
    );
    return outcomeOf(draft, receipt.index);
  });
  return receipt ? replyWith(project, writing, receipt, outcome) : replyAgain(project, writing, outcome);
}
