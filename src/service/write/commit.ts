import type { Receipt } from '../../api/log.ts';
import type { Role } from '../../api/teams.ts';
import type { Sql } from '../../store/connect/index.ts';
import { type Head, lockHead } from '../../store/log.ts';
import { insertOutcomes } from '../../store/outcomes.ts';
import { together } from '../../store/together.ts';
import type { Principal } from '../auth/access.ts';
import { confirmRole } from '../auth/confirm.ts';
import type { LogHandle, OpenProject } from '../auth/open-project.ts';
import type { Ledger } from '../ledger.ts';
import type { Draft, Notes, Writing } from './draft.ts';
import { EntryWriter } from './entry-writer.ts';
import type { Attempt } from './idempotency.ts';

const LARGEST_GROUP = 32;

/** What an append remembers for its idempotency key. */
export interface Outcome extends Notes {
  index: number;
}

/** A draft waiting for its transaction. */
interface Waiting {
  draft: Draft;
  writing: Writing;
  caller: Principal;
  needed: Role;
  attempt?: Attempt;
  resolve(receipt: Receipt): void;
  reject(error: unknown): void;
}

const queues = new WeakMap<Ledger, Map<string, Waiting[]>>();

export function outcomeOf({ notes }: Draft, index: number): Outcome {
  return { index, warnings: [], notices: [], ...notes };
}

/** A transaction that holds the project's head row. Call it from the project's queue of appends. */
function withHead<Result>(
  { ledger, slug }: LogHandle,
  work: (tx: Sql, head: Head) => Promise<Result>,
): Promise<Result> {
  return ledger.db.transaction(async (tx) => work(tx, await lockHead(tx, slug)));
}

/** The same, once its turn in that queue has come. */
export function underLock<Result>(
  log: LogHandle,
  work: (tx: Sql, head: Head) => Promise<Result>,
): Promise<Result> {
  return log.ledger.appends.run(log.slug, () => withHead(log, work));
}

async function write(
  tx: Sql,
  writer: EntryWriter,
  slug: string,
  group: readonly Waiting[],
): Promise<Receipt[]> {
  const confirmed = new Set<string>();
  for (const { caller, needed } of group) {
    // By token, not by team: one group may hold a team's revoked token and its good one.
    const claim = `${needed} ${caller.token}`;
    if (!confirmed.has(claim)) await confirmRole(tx, caller, slug, needed);
    confirmed.add(claim);
  }
  const receipts = await writer.addAll(group.map(({ draft }) => draft));
  const outcomes = group.flatMap(({ draft, attempt }, k) =>
    attempt
      ? [
          {
            id: attempt.id,
            request: attempt.request,
            outcome: JSON.stringify(outcomeOf(draft, receipts[k].index)),
          },
        ]
      : [],
  );
  await together([writer.store(), insertOutcomes(tx, outcomes)]);
  return receipts;
}

async function commitGroup(project: OpenProject, group: readonly Waiting[]): Promise<void> {
  let mayHaveCommitted = false;
  try {
    const { writer, receipts } = await withHead(project, async (tx, head) => {
      const writer = await EntryWriter.from(tx, project, group[0].writing, head);
      const receipts = await write(tx, writer, project.slug, group);
      mayHaveCommitted = true;
      return { writer, receipts };
    });
    await writer.publish();
    for (const [k, { resolve }] of group.entries()) resolve(receipts[k]);
  } catch (error) {
    // One draft's fault must not fail the others, so each is tried alone; but never after a commit that may have landed.
    if (group.length > 1 && !mayHaveCommitted) for (const one of group) await commitGroup(project, [one]);
    else for (const { reject } of group) reject(error);
  }
}

function nextGroup(queue: Waiting[]): Waiting[] {
  const other = queue.findIndex(({ draft, writing }) => !writing.grouped.includes(draft.action.type));
  return queue.splice(0, Math.min(LARGEST_GROUP, other < 0 ? queue.length : Math.max(other, 1)));
}

/** Appends a draft. Drafts that arrive while a commit is under way may share the next one, and so its lock and its sync. */
export function commit(
  project: OpenProject,
  request: Omit<Waiting, 'caller' | 'resolve' | 'reject'>,
): Promise<Receipt> {
  const { ledger, slug, caller } = project;
  return new Promise((resolve, reject) => {
    const waiting = queues.get(ledger) ?? new Map<string, Waiting[]>();
    const queue = waiting.get(slug) ?? [];
    queues.set(ledger, waiting.set(slug, queue));
    queue.push({ ...request, caller, resolve, reject });
    // A task for each draft; one that an earlier group took along leaves its task with nothing to do.
    void ledger.appends.run(slug, async () => {
      const group = nextGroup(queue);
      if (queue.length === 0 && waiting.get(slug) === queue) waiting.delete(slug);
      if (group.length > 0) await commitGroup(project, group);
    });
  });
}
