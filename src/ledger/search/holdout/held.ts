import { VerificationError } from '../../../errors.ts';
import { concat, fromHex, toHex } from '../../../log/bytes.ts';
import { HELD_COLUMNS, type HeldColumns } from '../../../stats/snooping/study/define.ts';
import { type Blob, type BlobSource, blobOf, bytesOf, doublesOf } from '../../blob.ts';
import { type Definition, heldPart, searchPart } from '../definition.ts';
import type { Entry } from '../entries.ts';
import type { Batch } from '../series/batch.ts';
import type { SeriesSource } from '../series/disclosure.ts';
import { packSeries } from '../series/series-bytes.ts';

// Held values, to and from their blobs. Each blob starts with a salt, which stays secret with it until the closing:
// without one, a dozen positions could be guessed from their digest in seconds.

const SALT_BYTES = 32;

export function newSalt(): string {
  return toHex(crypto.getRandomValues(new Uint8Array(SALT_BYTES)));
}

function salted(values: Uint8Array, salt: string): Blob {
  return blobOf(concat([fromHex(salt), values]));
}

/** The held periods of whole series. */
export function heldSeriesBlob(definition: Definition, batch: Batch, salt: string = newSalt()): Blob {
  const { n } = searchPart(definition);
  return salted(
    packSeries(
      definition,
      batch.map(({ series }) => series.subarray(n)),
    ),
    salt,
  );
}

export function heldColumnsBlob(held: HeldColumns): Blob {
  return salted(concat(HELD_COLUMNS.flatMap((name) => (held[name] ? bytesOf(held[name]) : []))), newSalt());
}

/** Where the held periods of series come from, given where their blobs do. */
export function heldSource(definition: Definition, heldBlob: BlobSource): SeriesSource {
  return {
    layout: heldPart(definition),
    blob: async (digest) => (await heldBlob(digest)).subarray(SALT_BYTES),
  };
}

export async function loadHeldColumns(definition: Definition, heldBlob: BlobSource): Promise<HeldColumns> {
  const {
    layout: { n },
    blob,
  } = heldSource(definition, heldBlob);
  const names = HELD_COLUMNS.filter((name) => definition.data[name]);
  const bytes = await blob(definition.held?.data ?? '');
  if (bytes.length !== 8 * n * names.length)
    throw new VerificationError(`the held data is not ${names.length} columns of ${n} doubles`);
  const values = doublesOf(bytes);
  return Object.fromEntries(
    names.map((name, k) => [name, values.subarray(k * n, (k + 1) * n)]),
  ) as HeldColumns;
}

/** The blobs that an entry names, but that nobody may read before the closing. */
export function heldBlobsNamedBy(entry: Entry): string[] {
  switch (entry.type) {
    case 'project':
      return entry.definition.held ? [entry.definition.held.data] : [];
    case 'contribution':
    case 'reveal':
      return entry.disclosed?.held?.map((chunk) => chunk.sha256) ?? [];
    case 'withdrawal':
    case 'test':
    case 'closing':
      return [];
  }
}
