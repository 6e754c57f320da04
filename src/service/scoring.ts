import { mergeEach, recordSummaries } from '../ledger/batch-summary.ts';
import { type Blob, blobOf } from '../ledger/blob.ts';
import type { Disclosure, Tallies } from '../ledger/entries.ts';
import { canonicalBytes } from '../ledger/json.ts';
import type { Summary } from '../stats/snooping/summary.ts';
import { cutBlob, type Piece } from '../store/pieces.ts';
import type { OpenProject } from './access.ts';
import { setupOf } from './setups.ts';
import type { ReadModels } from './workers/tasks.ts';

export interface ScoredModels {
  disclosed: Disclosure;
  summaries: Tallies;
  scores: Record<string, string[]>;
  draws: Blob[];
  pieces: Piece[];
}

export async function scoreModels(
  project: OpenProject,
  { names, chunks, scored = [] }: ReadModels,
): Promise<ScoredModels> {
  const { workers } = project.ledger;
  const { measures } = project.definition;
  const setup = await setupOf(project);
  // One lane a thread, so that a large batch takes turns with other requests instead of filling the queue.

  const waiting = chunks.entries();
  const lane = async () => {
    for (const [k, chunk] of waiting) scored[k] = await workers.run('scoreChunk', { setup, chunk }, [chunk]);
  };
  await Promise.all(Array.from({ length: workers.threads }, lane));

  const merged = scored.reduce<Summary[] | undefined>(
    (sum, chunk) => mergeEach(sum, chunk.summaries),
    undefined,
  );
  const { tallies, draws } = recordSummaries(measures, merged ?? [], names);
  const namesBlob = blobOf(canonicalBytes(names));
  return {
    disclosed: { names: namesBlob.sha256, series: scored.map((chunk) => chunk.series) },
    summaries: tallies,
    scores: Object.fromEntries(
      measures.map((measure, m) => [measure, scored.map((chunk) => chunk.scores[m])]),
    ),
    draws,
    pieces: [...cutBlob(namesBlob), ...scored.flatMap((chunk) => chunk.pieces)],
  };
}
