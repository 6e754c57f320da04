import { findLikelyMistakes } from '../../analysis/likely-mistakes.ts';
import { InputError } from '../../errors.ts';
import { checkSealedFor, storeSentSummaries } from '../../exchange/search/sent-summary.ts';
import { blobOf } from '../../ledger/blob.ts';
import { requireFeature } from '../../ledger/formats.ts';
import { type Definition, searchPart } from '../../ledger/search/definition.ts';
import type { Adaptivity, Chunk } from '../../ledger/search/entries.ts';
import { checkHeldSalts, holdBack } from '../../ledger/search/holdout/held.ts';
import type { Reduction } from '../../ledger/search/panel.ts';
import { type Batch, searchPeriodsOf, seriesOf } from '../../ledger/search/series/batch.ts';
import { fingerprint, type SealedPart, whyNotOpened } from '../../ledger/search/series/commitment.ts';
import type { Label } from '../../ledger/search/series/disclosure.ts';
import { inChunks, packSeries, unpackSeries } from '../../ledger/search/series/series-bytes.ts';
import { type Warned, warned } from '../../notices.ts';
import { type ReadUpload, readUpload, type Upload } from '../../requests/search/upload.ts';
import type { Outline } from '../../stats/snooping/outline.ts';
import { INPUT_TRAITS } from '../../stats/snooping/study/inputs.ts';
import { cutBlob, cutHeldBlob, type Piece } from '../../store/pieces.ts';
import { packScores, unpackScores } from './score-bytes.ts';
import { loadContext, type ScoringContext } from './scoring-context.ts';

interface HeldChunk {
  chunk: Chunk;
  pieces: Piece[];
}

export interface ReadModels extends Omit<ReadUpload, 'batch' | 'notices' | 'given'>, Warned {
  labels: Label[];
  /** Still to be scored, and already scored. */
  chunks: Uint8Array[];
  scored?: ScoredChunk[];
  held?: HeldChunk[];
}

export interface ReadSealed extends ReturnType<typeof storeSentSummaries> {
  sealed: { parts: SealedPart[] };
  reduction?: Reduction;
  note?: string;
  search?: Adaptivity;
}

/** The held periods of each group of whole series, salted and ready to store. */
function hold(definition: Definition, groups: Batch[], salts: string[] = []): HeldChunk[] | undefined {
  const blobs = groups.flatMap((models, k) => holdBack(definition, models, salts[k]) ?? []);
  if (blobs.length === 0) return undefined;
  return blobs.map(({ models, ...blob }) => ({
    chunk: { models, sha256: blob.sha256 },
    pieces: cutHeldBlob(blob),
  }));
}

/** From here on, nothing sees a held period. */
async function chunked(
  context: ScoringContext,
  { batch: whole, notices = [], given, ...rest }: ReadUpload,
  held?: HeldChunk[],
): Promise<ReadModels> {
  const { definition } = context;
  const batch = searchPeriodsOf(definition, whole);
  // A panel's mistakes show in its own series, and were looked for there.
  const mistakes = definition.panel
    ? []
    : findLikelyMistakes((await loadContext(context)).study, batch, { isContribution: true });
  return {
    ...rest,
    labels: batch.map(({ name, params }) => ({ name, params })),
    chunks: inChunks(definition, batch).map((models) => packSeries(definition, seriesOf(models))),
    held,
    ...warned([...notices, ...mistakes], { given }),
  };
}

export async function readContribution({
  context,
  upload,
  scoreToo,
}: {
  context: ScoringContext;
  upload: Upload;
  scoreToo: boolean;
}): Promise<ReadModels | ReadSealed> {
  const { definition } = context;
  const read = await readUpload(upload, await loadContext(context));
  if (read.search) requireFeature(definition, 'search');
  if (!('sealed' in read)) {
    const models = await chunked(context, read, hold(definition, inChunks(definition, read.batch)));
    if (!scoreToo || models.chunks.length > 1) return models;
    return { ...models, chunks: [], scored: [await scoreChunk({ context, chunk: models.chunks[0] })] };
  }
  checkSealedFor(definition, read.sealed);
  const { parts, summaries } = read.sealed;
  return {
    ...storeSentSummaries(summaries, definition),
    sealed: { parts },
    reduction: read.sealed.reduction,
    note: read.note,
    search: read.search,
  };
}

export async function readReveal({
  context,
  upload,
  parts,
  closed,
}: {
  context: ScoringContext;
  upload: Upload;
  parts: SealedPart[];
  closed: boolean;
}): Promise<ReadModels & { salts: string[] }> {
  const { definition } = context;
  const read = await readUpload(upload, await loadContext(context), { reveal: true });
  if ('sealed' in read) throw new InputError('a reveal needs the series, not a summary');
  const { salts = [], heldSalts = [], batch } = read;
  checkHeldSalts(definition, { salts, heldSalts, commitments: parts.length, closed });
  const rest = [...batch];
  const held = hold(
    definition,
    parts.map(({ models }) => rest.splice(0, models)),
    heldSalts,
  );
  const cause = whyNotOpened(definition, parts, {
    salts,
    models: batch.map((model) => fingerprint(definition, model)),
    held: held?.map(({ chunk }) => chunk),
  });
  if (cause) throw new InputError(`this does not open the sealed contribution: ${cause}`);
  return { ...(await chunked(context, read, held)), salts };
}

export interface ScoredChunk {
  series: Chunk;
  /** These two follow the order of the project's measures. */
  outlines: Outline[];
  scores: string[];
  pieces: Piece[];
}

export async function scoreChunk({
  context,
  chunk,
}: {
  context: ScoringContext;
  chunk: Uint8Array;
}): Promise<ScoredChunk> {
  const { definition } = context;
  const series = unpackSeries(searchPart(definition), chunk);
  const { scorer, outliner } = await loadContext(context);
  const scores = scorer().score(series);
  const seriesBlob = blobOf(chunk);
  const scoreBlobs = scores.map((each) => blobOf(packScores(each)));
  return {
    series: { models: series.length, sha256: seriesBlob.sha256 },
    outlines: outliner().outline(series, scores),
    scores: scoreBlobs.map((blob) => blob.sha256),
    pieces: [
      ...cutBlob(seriesBlob, INPUT_TRAITS[definition.input].values === 'positions'),
      ...scoreBlobs.flatMap((blob) => cutBlob(blob)),
    ],
  };
}

/** What `scoreChunk` would outline, from the scores that it stored. */
export async function outlineChunk({
  context,
  chunk,
  scores,
}: {
  context: ScoringContext;
  chunk: Uint8Array;
  scores: Uint8Array[];
}): Promise<Outline[]> {
  const { definition } = context;
  const series = unpackSeries(searchPart(definition), chunk);
  return (await loadContext(context)).outliner().outline(
    series,
    scores.map((bytes) => unpackScores(bytes, definition)),
  );
}
