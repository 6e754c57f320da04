import { setTimeout as rest } from 'node:timers/promises';
import { promisify } from 'node:util';
import { inflateRaw } from 'node:zlib';
import { and, eq } from 'drizzle-orm';
import { digestOf } from '../ledger/blob.ts';
import { concat } from '../log/bytes.ts';
import type { Sql } from './connect/index.ts';
import { PIECE_BYTES, type Piece } from './pieces.ts';
import { blobs } from './schema.ts';

const inflate = promisify(inflateRaw);

/** Blobs are named by their content, so storing one twice changes nothing. No query carries more than `queryBytes`. */
export async function insertPieces(
  db: Sql,
  project: string,
  pieces: readonly Piece[],
  queryBytes: number = PIECE_BYTES,
): Promise<void> {
  let group: (Piece & { project: string })[] = [];
  let bytes = 0;
  for (const [k, piece] of pieces.entries()) {
    group.push({ project, ...piece });
    bytes += piece.bytes.length;
    const next = pieces[k + 1];
    if (next && bytes + next.bytes.length <= queryBytes && group.length < 100) continue;
    await db.insert(blobs).values(group).onConflictDoNothing();
    group = [];
    bytes = 0;
    // A read takes several turns of the event loop; a short rest lets it take them all between two of these queries.
    if (next && queryBytes <= PIECE_BYTES) await rest(1);
  }
}

/** Undefined unless every piece is there. Throws if the bytes no longer match their name. */
export async function findBlob(db: Sql, project: string, sha256: string): Promise<Uint8Array | undefined> {
  const parts: Uint8Array[] = [];
  for (let piece = 0, pieces = 1; piece < pieces; piece++) {
    const [row] = await db
      .select({ pieces: blobs.pieces, deflated: blobs.deflated, bytes: blobs.bytes })
      .from(blobs)
      .where(and(eq(blobs.project, project), eq(blobs.sha256, sha256), eq(blobs.piece, piece)));
    if (!row) return undefined;
    pieces = row.pieces;
    parts.push(row.deflated ? await inflate(row.bytes) : row.bytes);
  }
  const bytes = concat(parts);
  if (digestOf(bytes) !== sha256) throw new Error(`blob ${sha256} of ${project} is corrupt in the database`);
  return bytes;
}

/** For a blob that an entry names. */
export async function getBlob(db: Sql, project: string, sha256: string): Promise<Uint8Array> {
  const bytes = await findBlob(db, project, sha256);
  if (!bytes) throw new Error(`blob ${sha256} of ${project} is missing from the database`);
  return bytes;
}
