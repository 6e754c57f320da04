import { defineProject } from '../../api/define-project.ts';
import { projectRequestSchema } from '../../api/projects.ts';
import { type ReadUpload, readUpload, type Upload } from '../../api/read-upload.ts';
import { packChunks, unpackSeries } from '../../ledger/batch.ts';
import { blobOf, bytesOf } from '../../ledger/blob.ts';
import type { Definition } from '../../ledger/definition.ts';
import { conform, parseJson } from '../../ledger/json.ts';
import { redrawResamples as redraw } from '../../ledger/resamples.ts';
import { findSlips } from '../../ledger/slips.ts';
import { shortSampleWarning } from '../../stats/snooping/p-values.ts';
import { type Summary, summarize } from '../../stats/snooping/summary.ts';
import { cutBlob, type Piece } from '../../store/pieces.ts';
import { packScores } from '../score-bytes.ts';
import { type Setup, shared, workbenchFor } from './setup.ts';

// Every export of this file is a task: one plain-data argument in, plain data out, run in a worker thread.

export function ping(): void {}

export interface PreparedProject {
  definition: Definition;
  listing: { visibility: 'public' | 'private'; contact?: string };
  pieces: Piece[];
  blocks: Uint8Array;
  warnings: string[];
}

export function prepareProject({ body }: { body: Uint8Array }): PreparedProject {
  const request = conform(projectRequestSchema, parseJson(body, 'the body'));
  const { definition, blobs, resamples } = defineProject(request);
  return {
    definition,
    listing: { visibility: request.visibility, contact: request.contact },
    pieces: blobs.flatMap((blob) => cutBlob(blob)),
    blocks: shared(bytesOf(resamples.blocks)),
    warnings: [shortSampleWarning(definition.n, definition.q)].filter((text) => text !== undefined),
  };
}

export function redrawResamples({ definition }: { definition: Definition }): Uint8Array {
  return shared(bytesOf(redraw(definition).blocks));
}

export interface ReadModels extends Omit<ReadUpload, 'batch'> {
  names: string[];
  chunks: Uint8Array[];
  warnings: string[];
}

export async function readModels({ setup, upload }: { setup: Setup; upload: Upload }): Promise<ReadModels> {
  const { study, periods } = await workbenchFor(setup);
  const { batch, ...rest } = await readUpload(upload, setup.definition, periods);
  return {
    ...rest,
    names: batch.names,
    chunks: packChunks(setup.definition, batch.series),
    warnings: findSlips(study, batch),
  };
}

export interface ScoredChunk {
  series: { models: number; sha256: string };
  /** These two follow the order of the project's measures. */
  summaries: Summary[];
  scores: string[];
  pieces: Piece[];
}

export async function scoreChunk({
  setup,
  chunk,
}: {
  setup: Setup;
  chunk: Uint8Array;
}): Promise<ScoredChunk> {
  const { definition } = setup;
  const series = unpackSeries(definition, chunk);
  const scores = (await workbenchFor(setup)).scorer().score(series);
  const seriesBlob = blobOf(chunk);
  const scoreBlobs = scores.map((each) => blobOf(packScores(each)));
  return {
    series: { models: series.length, sha256: seriesBlob.sha256 },
    summaries: scores.map((each) => summarize(each, definition.spaThreshold)),
    scores: scoreBlobs.map((blob) => blob.sha256),
    pieces: [
      ...cutBlob(seriesBlob, definition.input === 'position'),
      ...scoreBlobs.flatMap((blob) => cutBlob(blob)),
    ],
  };
}
