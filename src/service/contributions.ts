import type { Validation } from '../api/contributions.ts';
import type { Appended } from '../api/log.ts';
import type { Upload } from '../api/read-upload.ts';
import { mergeEach, recordSummaries } from '../ledger/batch-summary.ts';
import { blobOf } from '../ledger/blob.ts';
import type { Disclosure, Tallies } from '../ledger/entries.ts';
import { RuleError } from '../ledger/fold.ts';
import { canonicalBytes } from '../ledger/json.ts';
import type { Summary } from '../stats/snooping/summary.ts';
import { cutBlob, type Piece } from '../store/pieces.ts';
import { type OpenProject, requireTeam } from './access.ts';
import { append } from './append.ts';
import type { Attempt } from './once.ts';
import { setupOf } from './setups.ts';
import type { ReadModels, ScoredChunk } from './workers/tasks.ts';

async function readModels(project: OpenProject, upload: Upload): Promise<ReadModels> {
  return project.ledger.workers.run('readModels', { setup: await setupOf(project), upload }, [upload.bytes]);
}

interface ScoredModels {
  disclosed: Disclosure;
  summaries: Tallies;
  scores: Record<string, string[]>;
  pieces: Piece[];
}

async function scoreModels(project: OpenProject, { names, chunks }: ReadModels): Promise<ScoredModels> {
  const { workers } = project.ledger;
  const { measures } = project.definition;
  const setup = await setupOf(project);
  // One lane a thread, so that a large batch takes turns with other requests instead of filling the queue.
  const scored: ScoredChunk[] = [];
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
    pieces: [
      ...[namesBlob, ...draws].flatMap((blob) => cutBlob(blob)),
      ...scored.flatMap((chunk) => chunk.pieces),
    ],
  };
}

export function contribute(project: OpenProject, upload: Upload, attempt?: Attempt): Promise<Appended> {
  const team = requireTeam(project.caller);
  return append(project, { needed: 'contributor', attempt }, async () => {
    // The fold decides this too; asking now saves scoring in vain.
    if (project.state.closed) throw new RuleError('the project is closed, and takes no contribution');
    const models = await readModels(project, upload);
    const { names, note, warnings, reading } = models;
    const { disclosed, summaries, scores, pieces } = await scoreModels(project, models);
    return {
      action: { type: 'contribution', team, models: names.length, summaries, disclosed, note },
      pieces,
      scores,
      notes: { warnings, reading },
    };
  });
}

/** Scores nothing: a p-value seen before deciding whether to submit would itself be snooping. */
export async function validate(project: OpenProject, upload: Upload): Promise<Validation> {
  const { names, matchedBy, warnings, reading } = await readModels(project, upload);
  return {
    models: names.length,
    names: names.slice(0, 100),
    rows: project.definition.n,
    matchedBy,
    warnings,
    reading,
  };
}
