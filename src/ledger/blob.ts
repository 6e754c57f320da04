import { z } from 'zod';
import { sha256, toHex } from '../log/bytes.ts';
import { native } from '../log/native.ts';

export const digestSchema = z.string().regex(/^[0-9a-f]{64}$/, 'must be a SHA-256 in lowercase hex');

/** Bulk data, which entries name by its SHA-256. */
export interface Blob {
  sha256: string;
  bytes: Uint8Array;
}

/** Finds a blob by its digest, and vouches that the bytes match it. */
export type BlobSource = (digest: string) => Promise<Uint8Array>;

export function digestOf(bytes: Uint8Array): string {
  return native ? native.createHash('sha256').update(bytes).digest('hex') : toHex(sha256(bytes));
}

export function blobOf(bytes: Uint8Array): Blob {
  return { sha256: digestOf(bytes), bytes };
}

// Stored numbers are little-endian, and the views below take the machine's order.
if (new Uint8Array(Uint16Array.of(1).buffer)[0] !== 1) {
  throw new Error('reality-ledger needs a little-endian processor');
}

export function bytesOf(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

/** The doubles that these bytes spell; a view when they are aligned, otherwise a copy. */
export function doublesOf(bytes: Uint8Array): Float64Array {
  const aligned = bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
  return new Float64Array(aligned.buffer, aligned.byteOffset, Math.floor(aligned.length / 8));
}
