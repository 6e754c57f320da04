import { setImmediate as nextTurn } from 'node:timers/promises';
import { type ContributionHistory, historiesOf } from '../../ledger/search/contribution-history.ts';
import type { Entry } from '../../ledger/search/entries.ts';
import {
  mergeRemainders,
  type Remainder,
  remainderOf,
  remaining,
} from '../../ledger/search/summaries/remainder.ts';
import { parseEntry } from '../../ledger/stored.ts';
import { findSmallBlobs, getBlob } from '../../store/blobs.ts';
import type { Sql } from '../../store/connect/index.ts';
import { lastAmendment, selectAbout, selectAmendments, selectEntries } from '../../store/log.ts';
import { Shelf } from '../cache.ts';
import { smallBlobs } from '../log/entries.ts';
import type { SearchHandle } from './project.ts';

const SLICE_BYTES = 2 ** 20;
/** Four doubles for each resample. */
const DRAW_BYTES = 32;

/** The entries from `start` up to `end`, as they stand in a log of `size` entries, less the contribution `without`. */
export interface Segment {
  start: number;
  end: number;
  size: number;
  without: number;
  /** The index of the last reveal or withdrawal of any of them, or 0. */
  amended: number;
}

const remainders = new Shelf<Remainder>('asked', (remainder) =>
  Object.values(remainder).reduce(
    (bytes, { counted }) => bytes + 2 * DRAW_BYTES * counted.summary.maxima.length,
    0,
  ),
);

/** The draws bypass the cache of blobs, which a long log would only empty of all that other requests need. */
async function mergeSlice(
  { ledger, slug, definition }: SearchHandle,
  db: Sql,
  histories: readonly ContributionHistory[],
): Promise<Remainder> {
  const cached = (digest: string) => smallBlobs.peek(ledger, `${slug}/${digest}`);
  const wanted = histories
    .flatMap(({ contribution }) => Object.values(contribution.summaries).map(({ draws }) => draws))
    .filter((digest) => !cached(digest));
  const found = wanted.length > 0 ? await findSmallBlobs(db, slug, wanted) : undefined;
  return remainderOf(
    histories,
    definition.measures,
    async (digest) => found?.get(digest) ?? cached(digest) ?? getBlob(db, slug, digest),
  );
}

async function load(project: SearchHandle, db: Sql, segment: Segment): Promise<Remainder> {
  const { slug, definition } = project;
  const { start, end, size, without, amended } = segment;
  const stored = [
    ...(await selectEntries(db, slug, start, end)).filter(({ type }) => type === 'contribution'),
    ...(amended ? await selectAbout(db, slug, start, end) : []).filter(({ index }) => index < size),
  ];
  const histories = remaining(
    (await historiesOf(stored.map(({ body }) => parseEntry<Entry>(body)))).values(),
    without,
  );
  const step = Math.ceil(SLICE_BYTES / (DRAW_BYTES * definition.B * definition.measures.length));
  let merged: Remainder = {};
  for (let from = 0; from < histories.length; from += step) {
    // The embedded database answers without a turn of the event loop, so other requests need to be given one.
    await nextTurn();
    merged = mergeRemainders(merged, await mergeSlice(project, db, histories.slice(from, from + step)));
  }
  return merged;
}

/** Loads are not shared: a transaction must never wait for a query that is itself waiting for the connection. */
export async function mergeSegment(project: SearchHandle, db: Sql, segment: Segment): Promise<Remainder> {
  const { ledger, slug } = project;
  const { start, end, without, amended } = segment;
  if (start <= without && without < end) return load(project, db, segment);

  const key = `${slug}/${start}/${end}/${amended}`;
  const merged = remainders.peek(ledger, key) ?? (await load(project, db, segment));
  remainders.set(ledger, key, merged);
  return merged;
}

export const SEGMENT_ENTRIES = 128;

/** What remains of the entries from `from` on. Segments have fixed bounds, so that the next withdrawal finds them merged. */
async function mergeFrom(
  project: SearchHandle,
  db: Sql,
  { from, size, without }: { from: number; size: number; without: number },
): Promise<Remainder> {
  const segmentOf = (index: number) => Math.floor(index / SEGMENT_ENTRIES);
  const amendments = await selectAmendments(db, project.slug, { from, size });
  const lastIn = new Map(amendments.map(({ index, subject }) => [segmentOf(subject), index]));
  let merged: Remainder = {};
  for (let start = from; start < size; ) {
    const end = Math.min(size, (segmentOf(start) + 1) * SEGMENT_ENTRIES);
    const amended = lastIn.get(segmentOf(start)) ?? 0;
    merged = mergeRemainders(merged, await mergeSegment(project, db, { start, end, size, without, amended }));
    start = end;
  }
  return merged;
}

/**
 * Merges what remains of the first `size` entries, with no lock held. The function that it gives catches up under
 * the lock: with the entries added meanwhile, and with the segments that a reveal or a withdrawal has changed.
 */
export async function prepareRemainder(
  project: SearchHandle,
  { size, without }: { size: number; without: number },
): Promise<(tx: Sql, sizeNow: number) => Promise<Remainder>> {
  const ahead = await mergeFrom(project, project.ledger.db, { from: 0, size, without });
  return async (tx, sizeNow) => {
    if (sizeNow === size) return ahead;
    if ((await lastAmendment(tx, project.slug, sizeNow)) >= size)
      return mergeFrom(project, tx, { from: 0, size: sizeNow, without });
    return mergeRemainders(ahead, await mergeFrom(project, tx, { from: size, size: sizeNow, without }));
  };
}
