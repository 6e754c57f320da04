import { defineProject } from '../../api/define-project.ts';
import { type RawRequest, readFieldsAndFile } from '../../api/form.ts';
import type { Appended } from '../../api/log.ts';
import { projectFileSchema, readProjectFile } from '../../api/project-file.ts';
import { projectRequestSchema } from '../../api/projects.ts';
import { type ReadUpload, readUpload, type Upload } from '../../api/read-upload.ts';
import { checkSealedFor, recordClaims } from '../../api/sealed.ts';
import { type Evidence, type ImportQuery, readShare } from '../../api/share-import.ts';
import { packChunks, unpackSeries } from '../../ledger/batch.ts';
import { blobOf, bytesOf } from '../../ledger/blob.ts';
import { fingerprint, type SealedPart, whyNotOpened } from '../../ledger/commitment.ts';
import type { Definition } from '../../ledger/definition.ts';
import { conform } from '../../ledger/json.ts';
import { redrawResamples as redraw } from '../../ledger/resamples.ts';
import { findSlips } from '../../ledger/slips.ts';
import { InputError } from '../../stats/errors.ts';
import { confidenceSet } from '../../stats/snooping/confidence-set.ts';
import { shortSampleWarning } from '../../stats/snooping/p-values.ts';
import { joinScores } from '../../stats/snooping/scorer.ts';
import { type Summary, summarize } from '../../stats/snooping/summary.ts';
import { cutBlob, type Piece } from '../../store/pieces.ts';
import { packScores, unpackScores } from '../score-bytes.ts';
import { type Setup, shared, workbenchFor } from './setup.ts';

// Every export of this file is a task: one plain-data argument in, plain data out, run in a worker thread.

export { columnNames, runStoredTest, runUploadedTest } from './test-tasks.ts';

export function ping(): void {}

export interface ProjectInput extends RawRequest {
  /** Given when the body is a share file. */
  share?: ImportQuery;
}

export interface PreparedProject {
  definition: Definition;
  listing: { visibility: 'public' | 'private'; contact?: string };
  pieces: Piece[];
  blocks: Uint8Array;
  notes: Pick<Appended, 'warnings' | 'reading'>;
  evidence?: Evidence;
}

async function readProjectRequest(raw: RawRequest) {
  const { fields, file } = await readFieldsAndFile(raw, projectFileSchema);
  const { request: given, reading } = file
    ? await readProjectFile(file, fields)
    : { request: fields, reading: undefined };
  const request = conform(projectRequestSchema, given);
  return { request, reading, ...defineProject(request), evidence: undefined };
}

export async function prepareProject({ share, ...raw }: ProjectInput): Promise<PreparedProject> {
  const { request, definition, blobs, resamples, evidence, reading } = share
    ? { ...readShare(raw.bytes, share), reading: undefined }
    : await readProjectRequest(raw);
  const short = shortSampleWarning(definition.n, definition.q);
  return {
    definition,
    listing: { visibility: request.visibility, contact: request.contact },
    pieces: blobs.flatMap((blob) => cutBlob(blob)),
    blocks: shared(bytesOf(resamples.blocks)),
    notes: { warnings: short ? [short] : [], reading },
    evidence,
  };
}

export function readEvidence({ body, into }: { body: Uint8Array; into: Definition }): Evidence {
  return readShare(body, { slug: into.slug, into }).evidence;
}

export function redrawResamples({ definition }: { definition: Definition }): Uint8Array {
  return shared(bytesOf(redraw(definition).blocks));
}

export interface ReadModels extends Omit<ReadUpload, 'batch'> {
  names: string[];
  /** Still to be scored, and already scored. */
  chunks: Uint8Array[];
  scored?: ScoredChunk[];
  warnings: string[];
}

export interface ReadClaim extends ReturnType<typeof recordClaims> {
  sealed: { parts: SealedPart[] };
  note?: string;
}

async function chunked(setup: Setup, { batch, ...rest }: ReadUpload): Promise<ReadModels> {
  const warnings = findSlips((await workbenchFor(setup)).study, batch);
  return { ...rest, names: batch.names, chunks: packChunks(setup.definition, batch.series), warnings };
}

export async function readContribution({
  setup,
  upload,
  scoreToo,
}: {
  setup: Setup;
  upload: Upload;
  scoreToo: boolean;
}): Promise<ReadModels | ReadClaim> {
  const { definition } = setup;
  const read = await readUpload(upload, { layout: definition, periods: (await workbenchFor(setup)).periods });
  if (!('sealed' in read)) {
    const models = await chunked(setup, read);
    if (!scoreToo || models.chunks.length > 1) return models;
    return { ...models, chunks: [], scored: [await scoreChunk({ setup, chunk: models.chunks[0] })] };
  }
  checkSealedFor(definition, read.sealed);
  const { parts, summaries } = read.sealed;
  return { ...recordClaims(summaries, definition.B), sealed: { parts }, note: read.note };
}

export async function readReveal({
  setup,
  upload,
  parts,
}: {
  setup: Setup;
  upload: Upload;
  parts: SealedPart[];
}): Promise<ReadModels & { salts: string[] }> {
  const { periods } = await workbenchFor(setup);
  const read = await readUpload(upload, { layout: setup.definition, periods, reveal: true });
  if ('sealed' in read) throw new InputError('a reveal needs the series, not a summary');
  const { salts = [], batch } = read;
  const cause = whyNotOpened(
    parts,
    salts,
    batch.names.map((name, k) => fingerprint(name, batch.series[k])),
  );
  if (cause) throw new InputError(`this does not open the sealed contribution: ${cause}`);
  return { ...(await chunked(setup, read)), salts };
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

/** P-values of the stored models, in order, and last of the benchmark, whose scores are all 0. */
export function confidenceSetOf({
  chunks,
  B,
  statistic,
}: {
  chunks: Uint8Array[];
  B: number;
  statistic: 'max' | 'range';
}): Float64Array {
  const benchmark = { v: new Float64Array(1), d: new Float64Array(B) };
  const all = joinScores([...chunks.map((bytes) => unpackScores(bytes, B)), benchmark]);
  return confidenceSet(all, statistic);
}
