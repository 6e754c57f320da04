// What cosignatures show about a log: which of its sizes each witness saw, and when.

import { VerificationError } from '../errors.ts';
import { equalBytes, toHex } from './bytes.ts';
import { readCheckpoint } from './checkpoint.ts';
import { cosignaturesBy } from './cosignature.ts';
import type { VerifierKey } from './keys.ts';
import { parseNote } from './note.ts';
import { appendLeaf, EMPTY_TREE, rootHash } from './tree.ts';

export interface Sighting {
  size: number;
  /** In seconds since 1970, by the witness's clock. */
  time: number;
}

/** One witness's sightings of one log. */
export class Sightings {
  /** In order of size, each with the earliest time at which that size or a larger one was seen. */
  readonly #earliest: Sighting[];

  constructor(sightings: readonly Sighting[]) {
    const earliest = sightings.map(({ size, time }) => ({ size, time })).sort((a, b) => a.size - b.size);
    for (let k = earliest.length - 2; k >= 0; k--)
      earliest[k].time = Math.min(earliest[k].time, earliest[k + 1].time);
    this.#earliest = earliest;
  }

  /** How many entries it saw. */
  get size(): number {
    return this.#earliest.at(-1)?.size ?? 0;
  }

  /** When it first saw an entry, or Infinity if it never did. */
  timeOf(entry: number): number {
    let [low, high] = [0, this.#earliest.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#earliest[middle].size <= entry) low = middle + 1;
      else high = middle;
    }
    return this.#earliest[low]?.time ?? Infinity;
  }
}

export interface Witness {
  name: string;
  sightings: Sightings;
}

/** One public key is one witness, under whatever names. */
export function byPublicKey<Item>(items: readonly Item[], keyOf: (item: Item) => VerifierKey): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const publicKey = toHex(keyOf(item).publicKey);
    groups.set(publicKey, [...(groups.get(publicKey) ?? []), item]);
  }
  return [...groups.values()];
}

interface Claim extends Sighting {
  key: VerifierKey;
  root: Uint8Array;
}

function* claimsIn(note: string, origin: string, keys: readonly VerifierKey[]): Generator<Claim> {
  const [parsed, head] = [parseNote(note), readCheckpoint(note)];
  // A witness's own file may hold all the logs that it follows.
  if (head.origin !== origin) return;
  for (const key of keys)
    for (const cosignature of cosignaturesBy(parsed, key)) {
      if (!cosignature)
        throw new VerificationError(
          `the cosignature of size ${head.size} by the witness ${key.name} is not valid`,
        );
      yield { key, size: head.size, root: head.root, time: cosignature.time };
    }
}

function requireRoots(claims: readonly Claim[], leaves: readonly Uint8Array[]): void {
  let tree = EMPTY_TREE;
  for (const { key, size, root } of [...claims].sort((a, b) => a.size - b.size)) {
    while (tree.size < size) tree = appendLeaf(tree, leaves[tree.size]).frontier;
    if (!equalBytes(rootHash(tree), root))
      throw new VerificationError(
        `the witness ${key.name} signed a root of size ${size} that this log never had, so it was shown another log`,
      );
  }
}

/**
 * Checks these keys' cosignatures against a log's leaves, and passes over all others. One of a larger size cannot be
 * checked, and vouches for nothing here; `longest` is the largest size that any of them signed.
 */
export async function checkCosignatures(
  notes: AsyncIterable<string> | Iterable<string>,
  keys: readonly VerifierKey[],
  { origin, leaves }: { origin: string; leaves: readonly Uint8Array[] },
): Promise<{ witnesses: Witness[]; longest: number }> {
  const claims: Claim[] = [];
  let longest = 0;
  for await (const note of notes)
    for (const claim of claimsIn(note, origin, keys)) {
      longest = Math.max(longest, claim.size);
      if (claim.size <= leaves.length) claims.push(claim);
    }
  requireRoots(claims, leaves);
  const witnesses = byPublicKey(keys, (key) => key).map((names) => ({
    name: names[0].name,
    sightings: new Sightings(claims.filter(({ key }) => names.includes(key))),
  }));
  return { witnesses, longest };
}
