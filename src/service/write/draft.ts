import type { AppendReply } from '../../api/log.ts';
import type { Role } from '../../api/teams.ts';
import type { Blob, BlobSource } from '../../ledger/blob.ts';
import type { LogDefinition, LogEntry, LogState } from '../../ledger/entry.ts';
import type { Warned } from '../../notices.ts';
import type { Sql } from '../../store/connect/database.ts';
import type { Piece } from '../../store/pieces.ts';
import type { Principal } from '../auth/access.ts';
import type { OpenProject } from '../auth/open-project.ts';
import type { Ledger } from '../ledger.ts';

/** The parts of a reply that the log does not hold. */
export type Notes = Pick<AppendReply, keyof Warned | 'reading'>;

/** An entry that is ready but for its place in the log. */
export interface Draft {
  action: { type: string; team: string };
  /** Small blobs that the fold reads, such as a summary's draws. */
  draws?: Blob[];
  /** The other bulk data that it names. */
  pieces?: Piece[];
  /** Its pieces are in the database already, as loose blobs. */
  staged?: boolean;
  /** The digests of stored scores, which are kept beside the entry and are no part of it. */
  scores?: Record<string, string[]>;
  /** The size of the log that its sender decided on. It is refused in a log of any other size. */
  seenSize?: number;
  /** The role that it needs, if that is more than its route does. */
  needed?: Role;
  notes?: Notes;
}

/** Where an entry is about to stand. The project's head row is locked. */
export interface Place<State extends LogState = LogState> {
  tx: Sql;
  index: number;
  /** The log's size when the lock was taken. Any entries from there to `index` share this transaction. */
  committed: number;
  time: string;
  before: State | null;
  blob: BlobSource;
}

export interface Placed<KindDraft extends Draft = Draft> {
  draft: KindDraft;
  index: number;
  /** The earlier entry that it acts on. */
  subject: number | null;
}

export type ProjectHandle = Pick<OpenProject, 'ledger' | 'slug' | 'definition'>;

/** What the write path asks of a kind of project. */
export interface Writing<KindDraft extends Draft = Draft, Shown = unknown> {
  /** The types of entry that may share a transaction, since their fold reads no earlier entry from the database. */
  grouped: readonly string[];
  /** The types of entry that are never refused for want of room. */
  free: readonly string[];
  /** The time for an entry that is being written, in milliseconds. */
  clock(tx: Sql): number | Promise<number>;
  /** Gives the entry's own fields, the state after it, and the blobs that only the new state names. */
  fold(
    project: ProjectHandle,
    draft: KindDraft,
    place: Place,
  ): Promise<{ action: Draft['action']; state: LogState; blobs: Blob[]; subject: number | null }>;
  /** Stores what the kind keeps beside its entries, in their transaction. */
  store(tx: Sql, slug: string, placed: readonly Placed<KindDraft>[]): Promise<void>;
  committed?(project: ProjectHandle, placed: readonly Placed<KindDraft>[]): void;
  /** The state that an entry records, as the API shows it. */
  stateAfter(project: ProjectHandle, entry: Pick<LogEntry, 'index' | 'time' | 'state'>): Promise<Shown>;
}

/** The team that creates a project. */
export interface Creator {
  ledger: Ledger;
  caller: Principal;
  team: string;
}

/** What a new log begins with. */
export interface Founding {
  definition: LogDefinition;
  drafts: Draft[];
  committed?(): Promise<unknown>;
}
