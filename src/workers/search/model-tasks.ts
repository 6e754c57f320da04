import { findLikelyMistakes } from '../../analysis/search/likely-mistakes.ts';
import { InputError } from '../../errors.ts';
import { checkSealedFor, storeSentSummaries } from '../../exchange/search/sent-summary.ts';
import { blobOf } from '../../ledger/blob.ts';
import { formatOf, notInFormat1 } from '../../ledger/formats.ts';
import { type Definition, searchPart } from '../../ledger/search/definition.ts';
import type { Chunk, Search } from '../../ledger/search/entries.ts';
import { heldSeriesBlob } from '../../ledger/search/holdout/held.ts';
import { type Batch, searchPeriodsOf } from '../../ledger/search/series/batch.ts';
import { fingerprint, type SealedPart, whyNotOpened } from '../../ledger/search/series/commitment.ts';
import type { Label } from '../../ledger/search/series/disclosure.ts';
import { inChunks, packSeries, unpackSeries } from '../../ledger/search/series/series-bytes.ts';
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

export interface ReadModels extends Omit<ReadUpload, 'batch'> {
  labels: Label[];
  /** Still to be scored, and already scored. */
  chunks: Uint8Array[];
  scored?: ScoredChunk[];
  held?: HeldChunk[];
  warnings: string[];
}

export interface ReadSealed extends ReturnType<typeof storeSentSummaries> {
  sealed: { parts: SealedPart[] };
  note?: string;
  search?: Search;
}

/** The held periods of some whole series, salted and ready to store. */
function hold(definition: Definition, models: Batch, salt?: string): HeldChunk {
  const blob = heldSeriesBlob(definition, models, salt);
  return { chunk: { models: models.length, sha256: blob.sha256 }, pieces: cutHeldBlob(blob) };
}

/** From here on, nothing sees a held period. */
async function chunked(
  context: ScoringContext,
  { batch: whole, ...rest }: ReadUpload,
  held?: HeldChunk[],
): Promise<ReadModels> {
  const { definition } = context;
  const batch = searchPeriodsOf(definition, whole);
  return {
    ...rest,
    labels: batch.map(({ name, params }) => ({ name, params })),
    chunks: inChunks(definition, batch).map((models) =>
      packSeries(
        definition,
        models.map(({ series }) => series),
      ),
    ),
    held,
    warnings: [...(rest.warnings ?? []), ...findLikelyMistakes((await loadContext(context)).study, batch)],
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
  if (read.search && formatOf(definition) === 1) throw notInFormat1('search');
  if (!('sealed' in read)) {
    const held = definition.holdout
      ? inChunks(definition, read.batch).map((models) => hold(definition, models))
      : undefined;
    const models = await chunked(context, read, held);
    if (!scoreToo || models.chunks.length > 1) return models;
    return { ...models, chunks: [], scored: [await scoreChunk({ context, chunk: models.chunks[0] })] };
  }
  checkSealedFor(definition, read.sealed);
  const { parts, summaries } = read.sealed;
  return {
    ...storeSentSummaries(summaries, definition.B),
    sealed: { parts },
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
  if (definition.holdout && heldSalts.length !== parts.length) {
    throw new InputError(
      `heldSalts: the project has a holdout, so a reveal needs ${parts.length}, one for each commitment`,
    );
  }
  if (definition.holdout && !closed && heldSalts.some((salt) => salts.includes(salt))) {
    throw new InputError(
      'heldSalts: must differ from salts, which a reveal publishes. This contribution can be revealed only after the closing',
    );
  }
  const rest = [...batch];
  const held = definition.holdout
    ? parts.map(({ models }, k) => hold(definition, rest.splice(0, models), heldSalts[k]))
    : undefined;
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
