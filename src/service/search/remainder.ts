import { mergeRemainders, type Remainder } from '../../ledger/search/summaries/remainder.ts';
import type { Sql } from '../../store/connect/index.ts';
import { lastAmendment, selectAmendments } from '../../store/log.ts';
import type { SearchHandle } from './project.ts';
import { mergeSegment } from './segments.ts';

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
