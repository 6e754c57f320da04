import { type Diagnosis, diagnoseModels } from '../../../analysis/search/verdict/diagnostics.ts';
import type { Blob } from '../../../ledger/blob.ts';
import type { Disclosure, StoredSummaries } from '../../../ledger/search/entries.ts';
import { labelBlobs } from '../../../ledger/search/series/disclosure.ts';
import { storeOutlines } from '../../../ledger/search/summaries/batch-summary.ts';
import type { Upload } from '../../../requests/search/upload.ts';
import { mergeOutlines, type Outline } from '../../../stats/snooping/outline.ts';
import { cutBlob, type Piece } from '../../../store/pieces.ts';
import type { ReadModels, ReadSealed } from '../../../workers/search/model-tasks.ts';
import { requireRoom } from '../../write/quota.ts';
import { checkHeldPanel } from '../holdout.ts';
import type { OpenSearch } from '../project.ts';
import { scoringContextOf } from './scoring-context.ts';

export interface ScoredModels {
  disclosed: Disclosure;
  summaries: StoredSummaries;
  scores: Record<string, string[]>;
  diagnoses: Diagnosis[];
  draws: Blob[];
  pieces: Piece[];
}

export async function scoreModels(
  project: OpenSearch,
  { labels, chunks, held, scored = [] }: ReadModels,
): Promise<ScoredModels> {
  const { workers } = project.ledger;
  const { definition } = project;
  // Each model's draws are kept, and can be far larger than the request.
  if (scored.length === 0)
    await requireRoom(project, 8 * labels.length * definition.measures.length * definition.B);
  const context = await scoringContextOf(project);
  // One lane a thread, so that a large batch takes turns with other requests instead of filling the queue.
  const waiting = chunks.entries();
  const lane = async () => {
    for (const [k, chunk] of waiting)
      scored[k] = await workers.run('scoreChunk', { context, chunk }, [chunk]);
  };
  await Promise.all(Array.from({ length: workers.threads }, lane));

  const outlines = scored.reduce<Outline[]>(
    (merged, chunk) => mergeOutlines(merged, chunk.outlines, definition.finalists),
    [],
  );
  const { summaries, leaders, draws } = storeOutlines(definition, outlines, labels);
  const { names, params } = labelBlobs(labels);
  return {
    disclosed: {
      names: names.sha256,
      params: params?.sha256,
      series: scored.map((chunk) => chunk.series),
      held: held?.map(({ chunk }) => chunk),
      leaders,
    },
    summaries,
    scores: Object.fromEntries(
      definition.measures.map((measure, m) => [measure, scored.map((chunk) => chunk.scores[m])]),
    ),
    diagnoses: diagnoseModels(outlines, labels),
    draws,
    pieces: [
      ...cutBlob(names),
      ...(params ? cutBlob(params, true) : []),
      ...[...scored, ...(held ?? [])].flatMap((chunk) => chunk.pieces),
    ],
  };
}

/** Reads and checks an upload in a worker. `scoreToo` scores a small one on the same trip. */
export async function readInWorker(
  project: OpenSearch,
  upload: Upload,
  scoreToo = false,
): Promise<ReadModels | ReadSealed> {
  const { reduction, ...read } = await project.ledger.workers.run(
    'readContribution',
    { context: await scoringContextOf(project), upload, scoreToo },
    [upload.bytes],
  );
  await checkHeldPanel(project, reduction);
  return read;
}
