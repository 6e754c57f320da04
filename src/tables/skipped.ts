import type { SkippedRows } from './reading.ts';

const PLACES_KEPT = 5;

/** Adds a row to the tally of rows left out, which stays small however many there are. */
export function recordSkip(skipped: SkippedRows[], reason: string, place: string): void {
  const group = skipped.find((candidate) => candidate.reason === reason);
  if (!group) skipped.push({ reason, count: 1, places: [place] });
  else if (++group.count <= PLACES_KEPT) group.places.push(place);
}
