import { digestOf } from '../../blob.ts';
import { formatOf } from '../../formats.ts';
import { canonicalBytes } from '../../json.ts';
import type { Params } from '../../params.ts';
import { searchPart } from '../definition.ts';
import { type Chunk, countModels } from '../entries.ts';
import type { CheckedModel } from './batch.ts';
import { type Layout, seriesBytes } from './series-bytes.ts';

/** A model as a commitment covers it: its name, the digest of its search periods as stored, and any parameters. */
export type Fingerprint = [name: string, sha256: string, params?: Params];

/** What one machine sealed. */
export interface SealedPart {
  models: number;
  commitment: string;
}

export function fingerprint(layout: Layout, { name, series, params }: CheckedModel): Fingerprint {
  const sha256 = digestOf(seriesBytes(layout, series.subarray(0, searchPart(layout).n)));
  return params ? [name, sha256, params] : [name, sha256];
}

/** The salt is 32 random bytes in hex. Without it, a guess at the models could be tested.
 * `held` is the digest of the models' held blob, which has a salt of its own. */
export function commitmentTo(
  layout: Layout,
  opening: { models: readonly Fingerprint[]; salt: string; held?: string },
): string {
  return digestOf(canonicalBytes({ purpose: `reality-ledger commitment ${formatOf(layout)}`, ...opening }));
}

/** Why these models and salts do not open the parts, or undefined when they do. */
export function whyNotOpened(
  layout: Layout,
  parts: readonly SealedPart[],
  {
    salts,
    models,
    held,
  }: { salts: readonly string[]; models: readonly Fingerprint[]; held?: readonly Chunk[] },
): string | undefined {
  const sealed = countModels(parts);
  if (salts.length !== parts.length)
    return `it has ${parts.length} commitments, but there are ${salts.length} salts`;
  if (models.length !== sealed) return `it sealed ${sealed} models, not ${models.length}`;
  if (held && parts.some((part, k) => part.models !== held[k]?.models))
    return 'it needs one held blob for each commitment';
  let next = 0;
  for (const [k, part] of parts.entries()) {
    if (
      commitmentTo(layout, {
        models: models.slice(next, next + part.models),
        salt: salts[k],
        held: held?.[k]?.sha256,
      }) !== part.commitment
    ) {
      return `commitment ${k + 1} does not match the salt, names, order, params and values given`;
    }
    next += part.models;
  }
  return undefined;
}
