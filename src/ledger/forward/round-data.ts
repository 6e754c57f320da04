import type { RoundData } from '../../stats/forward/scoreboard.ts';
import type { Cells, ForwardStudy, Outcome } from '../../stats/forward/study.ts';
import type { BlobSource } from '../blob.ts';
import { readOutcomes, readPredictions } from './blobs.ts';
import type { Posting } from './book.ts';
import { BENCHMARK } from './entries.ts';

// From a round's blobs to what the scoreboard takes.

/** One entry's predictions for one round. */
export interface Sent {
  entrants: readonly string[];
  bytes: Uint8Array;
}

/** Each entrant's last prediction. `sent` is in the log's order. */
export function predictionsThatCount(study: ForwardStudy, sent: readonly Sent[]): Map<string, Cells> {
  const last = new Map<string, Cells>();
  for (const { entrants, bytes } of sent)
    for (const [k, cells] of readPredictions(study, bytes, entrants.length).entries())
      last.set(entrants[k], cells);
  return last;
}

/** `entrants` are all the project's, in order of entry. */
export function roundData(
  study: ForwardStudy,
  entrants: readonly string[],
  { sent, outcome }: { sent: readonly Sent[]; outcome: Outcome },
): RoundData {
  const last = predictionsThatCount(study, sent);
  return { predictions: entrants.map((name) => last.get(name)), benchmark: last.get(BENCHMARK), outcome };
}

/** Gives a function that reads outcomes. It keeps the last few blobs, since neighbouring rounds often share one. */
export function outcomeReader(study: ForwardStudy, blob: BlobSource): (posting: Posting) => Promise<Outcome> {
  const KEPT = 4;
  const kept = new Map<string, Outcome[]>();
  return async ({ values, row, rows }) => {
    const outcomes = kept.get(values) ?? readOutcomes(study, await blob(values), rows);
    kept.delete(values);
    kept.set(values, outcomes);
    if (kept.size > KEPT) kept.delete([...kept.keys()][0]);
    return outcomes[row];
  };
}
