import type { Series } from '../stats/snooping/inputs.ts';
import { bytesOf, digestOf } from './blob.ts';
import { canonicalBytes } from './json.ts';

/** A model as a commitment covers it: its name, and the digest of its series as stored. */
export type Fingerprint = [name: string, sha256: string];

/** What one machine sealed. */
export interface SealedPart {
  models: number;
  commitment: string;
}

export function fingerprint(name: string, series: Series): Fingerprint {
  return [name, digestOf(bytesOf(series))];
}

/** The salt is 32 random bytes in hex. Without it, a guess at the models could be tested. */
export function commitmentTo(models: readonly Fingerprint[], salt: string): string {
  return digestOf(canonicalBytes({ purpose: 'reality-ledger commitment 1', salt, models }));
}

/** Why these models and salts do not open the parts, or undefined when they do. */
export function whyNotOpened(
  parts: readonly SealedPart[],
  salts: readonly string[],
  models: readonly Fingerprint[],
): string | undefined {
  const sealed = parts.reduce((sum, part) => sum + part.models, 0);
  if (salts.length !== parts.length)
    return `it has ${parts.length} commitments, but there are ${salts.length} salts`;
  if (models.length !== sealed) return `it sealed ${sealed} models, not ${models.length}`;
  let next = 0;
  for (const [k, part] of parts.entries()) {
    if (commitmentTo(models.slice(next, next + part.models), salts[k]) !== part.commitment) {
      return `commitment ${k + 1} does not match the salt, names, order and values given`;
    }
    next += part.models;
  }
  return undefined;
}
