import type { Snapshot } from '../../analysis/forward/state.ts';
import { readPredictions } from '../../ledger/forward/blobs.ts';
import type { Book } from '../../ledger/forward/book.ts';
import type { Sent } from '../../ledger/forward/round-data.ts';
import type { Cells } from '../../stats/forward/study.ts';
import { getBlobs } from '../../store/blobs.ts';
import {
  type RoundRange,
  type StoredPrediction,
  selectPredictions,
} from '../../store/forward/predictions.ts';
import { heldName } from '../../store/pieces.ts';
import type { ForwardHandle } from './project.ts';

// The server reads predictions' values only through this file. Whoever shows them must first ask secrecy.ts.

/** For one round: the entry that holds each entrant's last prediction. */
export type Counted = Map<string, StoredPrediction>;

/** A prediction is void once its round has been dropped, whatever has been scheduled in its place. */
export function isVoid(book: Book, { round, index }: StoredPrediction): boolean {
  return !(book.rounds[round]?.scheduledBy < index);
}

/** Gives a function from a round in the range to its predictions that count. */
export async function countedPredictions(
  { ledger, slug }: ForwardHandle,
  { book, size }: Pick<Snapshot, 'book' | 'size'>,
  range: RoundRange & { team?: string },
): Promise<(round: number) => Counted> {
  const byRound = new Map<number, Counted>();
  for (const stored of await selectPredictions(ledger.db, slug, { ...range, size })) {
    if (isVoid(book, stored)) continue;
    const counted: Counted = byRound.get(stored.round) ?? new Map();
    for (const name of stored.entrants) counted.set(name, stored);
    byRound.set(stored.round, counted);
  }
  return (round) => byRound.get(round) ?? new Map();
}

export async function loadSent(
  { ledger, slug }: ForwardHandle,
  stored: Iterable<StoredPrediction>,
): Promise<Map<StoredPrediction, Sent>> {
  const distinct = [...new Set(stored)];
  const blobs = await getBlobs(
    ledger.db,
    slug,
    distinct.map(({ sha256 }) => heldName(sha256)),
  );
  return new Map(distinct.map((each, k) => [each, { entrants: each.entrants, bytes: blobs[k] }]));
}

/** Gives a function that finds an entrant's cells in one of these predictions, and nothing in any other. */
export async function loadCells(
  project: ForwardHandle,
  stored: Iterable<StoredPrediction>,
): Promise<(from: StoredPrediction | undefined, entrant: string) => Cells | undefined> {
  const cells = new Map<StoredPrediction | undefined, Cells[]>();
  for (const [each, { bytes, entrants }] of await loadSent(project, stored))
    cells.set(each, readPredictions(project.definition, bytes, entrants.length));
  return (from, entrant) => from && cells.get(from)?.[from.entrants.indexOf(entrant)];
}
