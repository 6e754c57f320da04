import type { Book } from '../../ledger/forward/book.ts';
import { findPrediction, type StoredPrediction } from '../../store/forward/predictions.ts';
import { Shelf } from '../cache.ts';
import { isVoid } from './predictions.ts';
import type { OpenForward } from './project.ts';
import { settledSnapshot, snapshotAt } from './state.ts';

/** In a log of this size, the first `due` rounds are past their deadline, and no write can drop them any more. */
interface Settled {
  size: number;
  due: number;
}

const settled = new Shelf<Settled>('log', () => 32);

/** The present book, and how many of its rounds are past their deadline for good. That takes the lock once for each deadline. */
async function openedRounds(project: OpenForward): Promise<{ book: Book; due: number }> {
  const { ledger, slug } = project;
  const { book, now, size } = await snapshotAt(project);
  const due = book.dueAt(now);
  const known = settled.peek(ledger, slug);
  // A scored round stays open to all, even if the database's clock is set back. An export needs it.
  if (due <= book.outcomes.length) return { book, due: book.outcomes.length };
  if (known && known.size <= size && due <= known.due) return { book, due };
  const sure = await settledSnapshot(project);
  const opened = { book: sure.book, due: sure.book.dueAt(sure.now) };
  settled.set(ledger, slug, { size: sure.size, due: opened.due });
  return opened;
}

/**
 * Gives the test of whether the caller may see a prediction's values: its own team's, or any past its deadline.
 * A void prediction stays shut for good. Otherwise an owner could put a round off, and read at the old deadline what rivals will send again.
 */
export async function visibility(project: OpenForward): Promise<(prediction: StoredPrediction) => boolean> {
  const { book, due } = await openedRounds(project);
  // A token that is limited to another project, or to reading, is often shared more widely than its team's secrets are.
  const own = project.role === null || project.role === 'reader' ? null : project.caller.team;
  return (prediction) => prediction.team === own || (prediction.round < due && !isVoid(book, prediction));
}

export async function mayReadShut(project: OpenForward, digest: string): Promise<boolean> {
  const prediction = await findPrediction(project.ledger.db, project.slug, digest);
  return prediction !== undefined && (await visibility(project))(prediction);
}
