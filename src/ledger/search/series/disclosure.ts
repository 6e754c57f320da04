import { InputError, VerificationError } from '../../../errors.ts';
import type { Series } from '../../../stats/snooping/study/inputs.ts';
import { type Blob, type BlobSource, blobOf } from '../../blob.ts';
import { canonicalBytes } from '../../json.ts';
import { parseLabels, parseParams } from '../../stored.ts';
import type { ContributionHistory } from '../contribution-history.ts';
import { disclosureOf } from '../contribution-history.ts';
import type { Chunk, Disclosure } from '../entries.ts';
import { countModels } from '../entries.ts';
import type { CheckedModel } from './batch.ts';
import { bytesPerSeries, type Layout, unpackSeries } from './series-bytes.ts';

// Disclosed models, to and from the blobs that their entry names.

export type Label = Pick<CheckedModel, 'name' | 'params'>;

export interface SeriesSource {
  layout: Layout;
  blob: BlobSource;
}

/** The blob of parameters is left out when no model has any. */
export function labelBlobs(labels: readonly Label[]): { names: Blob; params?: Blob } {
  const blobOfEach = (field: keyof Label) => blobOf(canonicalBytes(labels.map((label) => label[field])));
  return {
    names: blobOfEach('name'),
    params: labels.some(({ params }) => params) ? blobOfEach('params') : undefined,
  };
}

export async function loadLabels(disclosure: Disclosure, blob: BlobSource): Promise<Label[]> {
  const names = parseLabels(await blob(disclosure.names), 'the list of names');
  const params = disclosure.params ? parseParams(await blob(disclosure.params)) : names.map(() => null);
  const models = countModels(disclosure.series);
  if (names.length !== models) throw new VerificationError('it does not have one name for each series');
  if (params.length !== models)
    throw new VerificationError('it does not have one set of params for each series');
  return names.map((name, k) => ({ name, params: params[k] }));
}

export async function loadChunk(
  { models, sha256 }: Chunk,
  { layout, blob }: SeriesSource,
): Promise<Series[]> {
  const bytes = await blob(sha256);
  if (bytes.length !== models * bytesPerSeries(layout)) {
    throw new VerificationError(`blob ${sha256} does not hold ${models} series`);
  }
  return unpackSeries(layout, bytes);
}

/** The series at a position, counted from 0 through all the chunks. */
export async function loadSeries(
  chunks: readonly Chunk[],
  position: number,
  source: SeriesSource,
): Promise<Series> {
  let rest = position;
  for (const chunk of chunks) {
    if (rest < chunk.models) return (await loadChunk(chunk, source))[rest].slice();
    rest -= chunk.models;
  }
  throw new VerificationError(`there is no series ${position}`);
}

/** The series of one model in a contribution that is disclosed or revealed. */
export async function loadStoredModel(
  history: ContributionHistory | undefined,
  name: string,
  source: SeriesSource,
): Promise<Float64Array> {
  const disclosure = disclosureOf(history);
  const position = disclosure
    ? (await loadLabels(disclosure, source.blob)).findIndex((label) => label.name === name)
    : -1;
  if (!disclosure || position < 0)
    throw new InputError(`model: that entry discloses no model ${JSON.stringify(name)}`);
  return Float64Array.from(await loadSeries(disclosure.series, position, source));
}
