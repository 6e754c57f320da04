import { describeState } from '../api/describe-state.ts';
import type { Appended, Receipt } from '../api/log.ts';
import type { Role } from '../api/teams.ts';
import type { Blob } from '../ledger/blob.ts';
import type { Definition } from '../ledger/definition.ts';
import { type Action, encodeEntry, FORMAT } from '../ledger/entries.ts';
import { fold } from '../ledger/fold.ts';
import { checkContribution } from '../ledger/rules.ts';
import { fromUtf8, toBase64 } from '../log/bytes.ts';
import { signCheckpoint } from '../log/checkpoint.ts';
import { appendLeaf, EMPTY_TREE, leafHash, rootHash } from '../log/tree.ts';
import { insertPieces } from '../store/blobs.ts';
import type { Sql } from '../store/connect/index.ts';
import { type Head, insertEntry, lockHead } from '../store/log.ts';
import { cutBlob, PIECE_BYTES, type Piece } from '../store/pieces.ts';
import { findRole } from '../store/teams.ts';
import { blobSource, type OpenProject, requireRole, requireTeam } from './access.ts';
import { historyOf, type ProjectHandle } from './history.ts';
import { type Attempt, once } from './once.ts';
import { issueReceipt } from './proofs.ts';

/** An entry that is ready but for its place in the log. */
export interface Draft {
  action: Action;
  /** The bulk data that it names. */
  pieces?: Piece[];
  scores?: Record<string, string[]>;
  notes?: Notes;
}

/** The parts of a reply that the log does not hold. */
export type Notes = Pick<Appended, 'warnings' | 'reading'>;

export interface Outcome extends Notes {
  index: number;
}

/** A contribution without series. It is checked here, so that a refused one stores nothing. */
export async function claimedDraft(
  definition: Definition,
  team: string,
  { draws, ...fields }: Omit<Extract<Action, { type: 'contribution' }>, 'type' | 'team'> & { draws: Blob[] },
): Promise<Draft> {
  const action = { type: 'contribution', team, ...fields } as const;
  const bytes = Object.fromEntries(draws.map((blob) => [blob.sha256, blob.bytes]));
  await checkContribution(action, definition, async (digest) => bytes[digest]);
  return { action, pieces: draws.flatMap((blob) => cutBlob(blob)) };
}

/** Runs a short transaction that holds the project's head row. */
export function underLock<Result>(
  project: OpenProject,
  needed: Role,
  work: (tx: Sql, head: Head) => Promise<Result>,
): Promise<Result> {
  const { ledger, slug, caller } = project;
  return ledger.appends.take(slug, () =>
    ledger.db.transaction(async (tx) => {
      const head = await lockHead(tx, slug);
      // The role was checked on arrival, but may have been taken away during a long upload.
      requireRole(await findRole(tx, slug, requireTeam(caller)), needed);
      return work(tx, head);
    }),
  );
}

/** Folds, hashes, signs and stores one entry. The receipt must not leave the process before the commit. */
export async function writeEntry(
  tx: Sql,
  project: ProjectHandle,
  head: Head | null,
  { action, pieces = [], scores }: Draft,
): Promise<{ receipt: Receipt; head: Head }> {
  const { ledger, slug } = project;
  const tree = head?.frontier ?? EMPTY_TREE;
  const index = tree.size;
  await ledger.signed.requireExtended(tx, slug, tree);
  await insertPieces(tx, slug, pieces);
  const history = historyOf(project, tx, index);
  const { state, blobs } = await fold(head && JSON.parse(head.state), { ...action, index }, history);
  const body = encodeEntry({ ...action, format: FORMAT, index, time: new Date().toISOString(), state });
  const { frontier, nodes, proof } = appendLeaf(tree, leafHash(body));
  const checkpoint = signCheckpoint(
    { size: frontier.size, root: rootHash(frontier) },
    ledger.identity.signerFor(slug),
  );

  await insertPieces(
    tx,
    slug,
    blobs.flatMap((blob) => cutBlob(blob)),
  );
  const next = { frontier, state: JSON.stringify(state) };
  await insertEntry(tx, slug, {
    entry: {
      index,
      type: action.type,
      subject: 'contribution' in action ? action.contribution : null,
      body,
      checkpoint,
      scores: scores ?? null,
    },
    nodes,
    head: next,
  });
  return { receipt: { index, entry: fromUtf8(body), proof: proof.map(toBase64), checkpoint }, head: next };
}

/** Every reply to an append passes here, so no receipt leaves before its checkpoint is kept outside the database too. */
export async function replyWith(
  project: OpenProject,
  receipt: Receipt,
  { warnings, reading }: Notes,
): Promise<Appended> {
  await project.ledger.signed.keep(project.slug, receipt.checkpoint);
  const state = await describeState(project.definition, JSON.parse(receipt.entry), {
    source: blobSource(project),
  });
  return { index: receipt.index, state, receipt, warnings, reading };
}

/** The write path: prepare with no lock held, append in one short transaction, and answer after the commit. */
export async function append(
  project: OpenProject,
  { needed, attempt }: { needed: Role; attempt?: Attempt },
  prepare: () => Promise<Draft>,
): Promise<Appended> {
  let committed: Receipt | undefined;
  const { index, ...notes } = await once<Outcome>(project.ledger, attempt, async (remember) => {
    const draft = await prepare();
    const { pieces = [] } = draft;
    // Large data goes in ahead of the lock. Until an entry names it, it is inert.
    const staged = pieces.reduce((sum, piece) => sum + piece.bytes.length, 0) > PIECE_BYTES;
    if (staged) await insertPieces(project.ledger.db, project.slug, pieces);
    const written = await underLock(project, needed, async (tx, head) => {
      const { receipt } = await writeEntry(tx, project, head, { ...draft, pieces: staged ? [] : pieces });
      return { receipt, outcome: await remember(tx, { index: receipt.index, warnings: [], ...draft.notes }) };
    });
    committed = written.receipt;
    project.ledger.events.emit('appended', draft.action.type);
    return written.outcome;
  });
  return replyWith(project, committed ?? (await issueReceipt(project, index, index + 1)), notes);
}
