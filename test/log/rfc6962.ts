// RFC 6962, section 2.1, transcribed without regard for speed. It shares no code with src/log.
import { createHash } from 'node:crypto';

type Entries = Uint8Array[];

export function hash(...parts: Uint8Array[]): Uint8Array {
  return new Uint8Array(createHash('sha256').update(Buffer.concat(parts)).digest());
}

export function splitPoint(n: number): number {
  let k = 1;
  while (2 * k < n) k *= 2;
  return k;
}

/** MTH(D[n]) */
export function treeHash(d: Entries): Uint8Array {
  if (d.length === 0) return hash();
  if (d.length === 1) return hash(Uint8Array.of(0), d[0]);
  const k = splitPoint(d.length);
  return hash(Uint8Array.of(1), treeHash(d.slice(0, k)), treeHash(d.slice(k)));
}

/** PATH(m, D[n]) */
export function auditPath(m: number, d: Entries): Uint8Array[] {
  if (d.length === 1) return [];
  const k = splitPoint(d.length);
  if (m < k) return [...auditPath(m, d.slice(0, k)), treeHash(d.slice(k))];
  return [...auditPath(m - k, d.slice(k)), treeHash(d.slice(0, k))];
}

/** SUBPROOF(m, D[n], b), which is PROOF(m, D[n]) when b is true. */
export function subproof(m: number, d: Entries, b = true): Uint8Array[] {
  if (m === d.length) return b ? [] : [treeHash(d)];
  const k = splitPoint(d.length);
  if (m <= k) return [...subproof(m, d.slice(0, k), b), treeHash(d.slice(k))];
  return [...subproof(m - k, d.slice(k), false), treeHash(d.slice(0, k))];
}
