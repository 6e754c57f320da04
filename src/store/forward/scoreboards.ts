import { asc, eq } from 'drizzle-orm';
import { concat } from '../../log/bytes.ts';
import type { Sql } from '../connect/index.ts';
import { scoreboards } from '../schema.ts';

const PIECE_BYTES = 2 ** 20;

/** The running state after one entry. */
export interface SavedScoring {
  index: number;
  bytes: Uint8Array;
}

export async function replaceScoring(
  tx: Sql,
  project: string,
  { index, bytes }: SavedScoring,
): Promise<void> {
  await tx.delete(scoreboards).where(eq(scoreboards.project, project));
  for (let piece = 0; piece * PIECE_BYTES < bytes.length; piece++) {
    const part = bytes.subarray(piece * PIECE_BYTES, (piece + 1) * PIECE_BYTES);
    await tx.insert(scoreboards).values({ project, piece, index, bytes: part });
  }
}

/** One query reads all its pieces, so they come from one commit. */
export async function findScoring(db: Sql, project: string): Promise<SavedScoring | undefined> {
  const rows = await db
    .select()
    .from(scoreboards)
    .where(eq(scoreboards.project, project))
    .orderBy(asc(scoreboards.piece));
  return rows[0] && { index: rows[0].index, bytes: concat(rows.map(({ bytes }) => bytes)) };
}
