import { describeState, type Snapshot } from '../../analysis/forward/state.ts';
import type { StateQuery } from '../../api/common.ts';
import type { ForwardState } from '../../api/forward/state.ts';
import { InputError } from '../../errors.ts';
import type { Entry } from '../../ledger/forward/entries.ts';
import { standingsIn } from '../../ledger/forward/fold.ts';
import { parseEntry, parseRecord } from '../../ledger/stored.ts';
import { databaseTime } from '../../store/clock.ts';
import { blobSource, readEntryBytes, sizeAsked } from '../log/entries.ts';
import { underLock } from '../write/commit.ts';
import { loadBook } from './books.ts';
import type { ForwardHandle, OpenForward } from './project.ts';

type EntryHead = Pick<Entry, 'index' | 'time' | 'state'>;

async function snapshotOf(
  project: ForwardHandle,
  at: Pick<Snapshot, 'state' | 'size' | 'now'>,
): Promise<Snapshot> {
  const { definition } = project;
  const { book, scored } = await loadBook(project, at.size);
  return {
    ...at,
    definition,
    book,
    scored,
    standings: await standingsIn(definition, at.state, blobSource(project)),
  };
}

function snapshotAfter(project: ForwardHandle, { index, state, time }: EntryHead): Promise<Snapshot> {
  return snapshotOf(project, { state, size: index + 1, now: Date.parse(time) });
}

/** The project now. Or, at a size, as it stood when that many entries had been written, which never changes. */
export async function snapshotAt(project: OpenForward, size?: number): Promise<Snapshot> {
  if (size !== undefined)
    return snapshotAfter(
      project,
      parseEntry<Entry>(await readEntryBytes(project, sizeAsked(project, size) - 1)),
    );
  return snapshotOf(project, {
    state: project.state,
    size: project.size,
    now: await databaseTime(project.ledger.db),
  });
}

/**
 * The project now, with no write under way. A write that took its time just before a deadline may commit after it.
 * So only behind the lock is it certain that the rounds past their deadline are the log's for good, with all their predictions.
 */
export async function settledSnapshot(project: ForwardHandle): Promise<Snapshot> {
  const at = await underLock(project, async (tx, { frontier, state }) => ({
    state: parseRecord<Snapshot['state']>(state, 'the state'),
    size: frontier.size,
    now: await databaseTime(tx),
  }));
  return snapshotOf(project, at);
}

export function requireMeasure({ definition }: ForwardHandle, measure: string = definition.measure): void {
  if (measure !== definition.measure)
    throw new InputError(`measure: this forward test has only ${definition.measure}, not ${measure}`);
}

export async function readState(project: OpenForward, { measure, size }: StateQuery): Promise<ForwardState> {
  requireMeasure(project, measure);
  return describeState(await snapshotAt(project, size));
}

export async function stateAfter(project: ForwardHandle, entry: EntryHead): Promise<ForwardState> {
  return describeState(await snapshotAfter(project, entry));
}
