import { randomUUID } from 'node:crypto';
import { insertPieces } from '../../store/blobs.ts';
import { isOutage } from '../../store/connect/failures.ts';
import { bytesIn, PIECE_BYTES, type Piece } from '../../store/pieces.ts';
import { deleteLoose, markLoose, selectAbandoned } from '../../store/storage.ts';
import type { OpenProject } from '../auth/open-project.ts';
import type { Ledger } from '../ledger.ts';
import { underLock } from './commit.ts';
import type { Draft } from './draft.ts';
import { requireRoom } from './quota.ts';

/**
 * With two lanes, one query is encoded while a database server stores another; the embedded database gains nothing.
 * Equal pieces share a lane, so neither waits for the other's rows.
 */
async function insertInLanes(
  { db, queryBytes }: Ledger,
  slug: string,
  pieces: readonly Piece[],
): Promise<void> {
  const count = queryBytes > PIECE_BYTES ? 2 : 1;
  const lanes = Array.from({ length: count }, (_, lane) =>
    insertPieces(
      db,
      slug,
      pieces.filter(({ piece }) => piece % count === lane),
      queryBytes,
    ),
  );
  // Both must end before a failure is cleared up, or a late piece would stay for good.
  await Promise.allSettled(lanes);
  await Promise.all(lanes);
}

/** Large data goes in ahead of the lock, as loose blobs, and goes again unless `commit` lands an entry that names it. */
export async function withStaged<Result>(
  project: OpenProject,
  draft: Draft,
  commit: (draft: Draft) => Promise<Result>,
): Promise<Result> {
  const { ledger, slug } = project;
  const { pieces = [], action } = draft;
  if (bytesIn(pieces) <= PIECE_BYTES) return commit(draft);
  const upload = randomUUID();
  await underLock(project, async (tx) => {
    await requireRoom(project, bytesIn(pieces), tx);
    await markLoose(tx, { project: slug, team: action.team, upload }, pieces);
  });
  try {
    await insertInLanes(ledger, slug, pieces);
    return await commit({ ...draft, staged: true });
  } catch (error) {
    // If the database is down, collectAbandoned does this later.
    if (!isOutage(error)) await underLock(project, (tx) => deleteLoose(tx, slug, upload)).catch(() => {});
    throw error;
  }
}

/** Deletes what uploads left behind when their process or the database failed. */
export async function collectAbandoned(ledger: Ledger): Promise<void> {
  for (const { project, upload } of await selectAbandoned(ledger.db))
    await underLock({ ledger, slug: project }, (tx) => deleteLoose(tx, project, upload));
}
