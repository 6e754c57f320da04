import { createHash } from 'node:crypto';
import { setTimeout as rest } from 'node:timers/promises';
import { promisify } from 'node:util';
import { inflateRaw } from 'node:zlib';
import { and, eq, sql } from 'drizzle-orm';
import { digestOf } from '../ledger/blob.ts';
import { concat } from '../log/bytes.ts';
import type { Sql } from './connect/index.ts';
import { digestIn, PIECE_BYTES, type Piece } from './pieces.ts';
import { blobs } from './schema.ts';

const inflate = promisify(inflateRaw);

/** The bytes go as one parameter and are cut apart in the database, because building a parameter for each cell is slow. */
async function insertGroup(db: Sql, project: string, group: readonly Piece[]): Promise<void> {
  let next = 1;
  const rows = group.map(({ bytes, ...row }) => {
    next += bytes.length;
    return { ...row, start: next - bytes.length, length: bytes.length };
  });
  const joined = group.length === 1 ? group[0].bytes : Buffer.concat(group.map((piece) => piece.bytes));
  await db.execute(sql`insert into blobs (project, sha256, piece, pieces, deflated, bytes)
    select ${project}::text, sha256, piece, pieces, deflated, substr(${joined}::bytea, start, length)
    from json_to_recordset(${JSON.stringify(rows)}::text::json)
      as given(sha256 text, piece int, pieces int, deflated boolean, start int, length int)
    on conflict do nothing`);
}

/** Blobs are named by their content, so storing one twice changes nothing. No query carries more than `queryBytes`. */
export async function insertPieces(
  db: Sql,
  project: string,
  pieces: readonly Piece[],
  queryBytes: number = PIECE_BYTES,
): Promise<void> {
  let group: Piece[] = [];
  let bytes = 0;
  for (const [k, piece] of pieces.entries()) {
    group.push(piece);
    bytes += piece.bytes.length;
    const next = pieces[k + 1];
    if (next && bytes + next.bytes.length <= queryBytes) continue;
    await insertGroup(db, project, group);
    group = [];
    bytes = 0;
    // A read takes several turns of the event loop; a short rest lets it take them all between two of these queries.
    if (next && queryBytes <= PIECE_BYTES) await rest(1);
  }
}

/** A blob's pieces, each read when it is wanted. The last is kept back unless the bytes match their name. */
export async function openBlob(
  db: Sql,
  project: string,
  sha256: string,
): Promise<AsyncGenerator<Uint8Array> | undefined> {
  const hash = createHash('sha256');
  async function read(piece: number) {
    const [row] = await db
      .select({ pieces: blobs.pieces, deflated: blobs.deflated, bytes: blobs.bytes })
      .from(blobs)
      .where(and(eq(blobs.project, project), eq(blobs.sha256, sha256), eq(blobs.piece, piece)));
    if (!row) return undefined;
    const bytes = row.deflated ? await inflate(row.bytes) : row.bytes;
    hash.update(bytes);
    if (piece === row.pieces - 1 && hash.digest('hex') !== digestIn(sha256))
      throw new Error(`blob ${sha256} of ${project} is corrupt in the database`);
    return { pieces: row.pieces, bytes };
  }
  async function* from({ pieces, bytes }: { pieces: number; bytes: Uint8Array }) {
    yield bytes;
    for (let piece = 1; piece < pieces; piece++)
      yield ((await read(piece)) ?? missing(project, sha256)).bytes;
  }
  const first = await read(0);
  return first && from(first);
}

function missing(project: string, sha256: string): never {
  throw new Error(`blob ${sha256} of ${project} is missing from the database`);
}

export async function joinPieces(pieces: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  for await (const part of pieces) parts.push(part);
  return concat(parts);
}

/** For a blob that an entry names. */
export async function getBlob(db: Sql, project: string, sha256: string): Promise<Uint8Array> {
  return joinPieces((await openBlob(db, project, sha256)) ?? missing(project, sha256));
}

/** Many blobs in one query. Any that is missing, corrupt or in several pieces is left out, for `getBlob` to deal with. */
export async function findSmallBlobs(
  db: Sql,
  project: string,
  digests: readonly string[],
): Promise<Map<string, Uint8Array>> {
  // The limit keeps this one lookup by key for each digest. Without statistics, a list is planned as a scan of the project.
  const rows = await db
    .select({
      sha256: sql<string>`wanted.digest`,
      deflated: sql<boolean>`found.deflated`,
      bytes: sql`found.bytes`.mapWith(blobs.bytes),
    })
    .from(sql`json_array_elements_text(${JSON.stringify(digests)}::text::json) as wanted(digest),
      lateral (select deflated, bytes from ${blobs}
        where project = ${project} and sha256 = wanted.digest and piece = 0 and pieces = 1 limit 1) as found`);
  const found = new Map<string, Uint8Array>();
  for (const { sha256, deflated, bytes: stored } of rows) {
    const bytes = deflated ? await inflate(stored) : stored;
    if (digestOf(bytes) === digestIn(sha256)) found.set(sha256, bytes);
  }
  return found;
}

/** For blobs that entries name, most of which are small. */
export async function getBlobs(db: Sql, project: string, names: readonly string[]): Promise<Uint8Array[]> {
  const GROUP = 250;
  const all: Uint8Array[] = [];
  for (let start = 0; start < names.length; start += GROUP) {
    const group = names.slice(start, start + GROUP);
    const small = await findSmallBlobs(db, project, group);
    for (const name of group) all.push(small.get(name) ?? (await getBlob(db, project, name)));
  }
  return all;
}
