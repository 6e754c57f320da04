import {
  bigint,
  boolean,
  customType,
  index,
  integer,
  jsonb,
  pgTable,
  primaryKey,
  text,
  timestamp,
} from 'drizzle-orm/pg-core';

const bytea = customType<{ data: Uint8Array }>({ dataType: () => 'bytea' });

export const teams = pgTable('teams', {
  name: text().primaryKey(),
  /** SHA-256 of the token; null once it is revoked. */
  tokenHash: text('token_hash').unique(),
});

export const projects = pgTable('projects', {
  slug: text().primaryKey(),
  title: text().notNull(),
  visibility: text({ enum: ['public', 'private'] }).notNull(),
  /** Here and not in the log, so that an operator can erase it. */
  contact: text(),
  created: timestamp({ withTimezone: true, mode: 'string' }).notNull().defaultNow(),
  kind: text().notNull().default('search'),
  /** The slug of the project that this one follows. */
  follows: text(),
});

const projectSlug = () =>
  text()
    .notNull()
    .references(() => projects.slug);

export const members = pgTable(
  'members',
  {
    project: projectSlug(),
    team: text()
      .notNull()
      .references(() => teams.name),
    role: text({ enum: ['reader', 'contributor', 'owner'] }).notNull(),
  },
  (table) => [primaryKey({ columns: [table.project, table.team] })],
);

/** Tokens that a team has made with its own. Revoking one deletes its row. */
export const namedTokens = pgTable(
  'named_tokens',
  {
    team: text()
      .notNull()
      .references(() => teams.name),
    name: text().notNull(),
    tokenHash: text('token_hash').notNull().unique(),
    /** Null for all the team's projects. */
    project: text().references(() => projects.slug),
    role: text({ enum: ['reader', 'contributor', 'owner'] }).notNull(),
    created: timestamp({ withTimezone: true }).notNull(),
    expires: timestamp({ withTimezone: true }),
  },
  (table) => [primaryKey({ columns: [table.team, table.name] })],
);

/** The row that every append locks. It holds all that the next append needs. */
export const heads = pgTable('heads', {
  project: projectSlug().primaryKey(),
  size: integer().notNull(),
  /** Roots of the tree's complete subtrees, largest first, joined. */
  frontier: bytea().notNull(),
  /** The last entry's state, as JSON. */
  state: text().notNull(),
});

/** Append-only, like tree_nodes and blobs: a trigger refuses every change. */
export const entries = pgTable(
  'entries',
  {
    project: projectSlug(),
    index: integer().notNull(),
    type: text().notNull(),
    /** The earlier entry that this one acts on, if any. */
    subject: integer(),
    /** The exact bytes that were hashed. */
    body: bytea().notNull(),
    /** Signed when this entry was the last. */
    checkpoint: text().notNull(),
    /** For each measure, the blobs that hold its models' scores. They derive from the series. */
    scores: jsonb().$type<Record<string, string[]>>(),
  },
  (table) => [
    primaryKey({ columns: [table.project, table.index] }),
    index('entries_subject').on(table.project, table.subject),
  ],
);

/** What verdicts need of each contribution and reveal beyond the log. A missing row is worked out again from the scores. */
export const diagnoses = pgTable(
  'diagnoses',
  { project: projectSlug(), index: integer().notNull(), diagnoses: jsonb().notNull() },
  (table) => [primaryKey({ columns: [table.project, table.index] })],
);

/** Finds a forward test's predictions by round. A row repeats what an entry says of one round, and is append-only too. */
export const predictions = pgTable(
  'predictions',
  {
    project: projectSlug(),
    round: integer().notNull(),
    index: integer().notNull(),
    team: text().notNull(),
    entrants: jsonb().$type<string[]>().notNull(),
    sha256: text().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.project, table.round, table.index] }),
    index('predictions_sha256').on(table.project, table.sha256),
  ],
);

/** A forward test's running state, in pieces, after the entry that last scored it. If it is missing, it is worked out again from the log. */
export const scoreboards = pgTable(
  'scoreboards',
  {
    project: projectSlug(),
    piece: integer().notNull(),
    index: integer().notNull(),
    bytes: bytea().notNull(),
  },
  (table) => [primaryKey({ columns: [table.project, table.piece] })],
);

/** The keys whose cosignatures a project takes. One that is no longer listed stays for as long as it has any. */
export const witnesses = pgTable(
  'witnesses',
  {
    project: projectSlug(),
    id: text().notNull(),
    key: text().notNull(),
    listed: boolean().notNull(),
    /** Counts the changes to its cosignatures, so that a server knows when its copy is out of date. */
    revision: integer().notNull().default(0),
  },
  (table) => [primaryKey({ columns: [table.project, table.id] })],
);

/** A witness's earliest cosignature of each size, and its latest of all. */
export const cosignatures = pgTable(
  'cosignatures',
  {
    project: projectSlug(),
    size: integer().notNull(),
    witness: text().notNull(),
    time: bigint({ mode: 'number' }).notNull(),
    line: text().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.project, table.size, table.witness, table.time] }),
    index('cosignatures_by_time').on(table.project, table.witness, table.time, table.size),
  ],
);

export const treeNodes = pgTable(
  'tree_nodes',
  {
    project: projectSlug(),
    level: integer().notNull(),
    index: integer().notNull(),
    hash: bytea().notNull(),
  },
  (table) => [primaryKey({ columns: [table.project, table.level, table.index] })],
);

/** Bulk data in pieces, so that no query is long. */
export const blobs = pgTable(
  'blobs',
  {
    project: projectSlug(),
    sha256: text().notNull(),
    piece: integer().notNull(),
    pieces: integer().notNull(),
    deflated: boolean().notNull(),
    bytes: bytea().notNull(),
  },
  (table) => [primaryKey({ columns: [table.project, table.sha256, table.piece] })],
);

/** Blobs that an upload has put in ahead of its entry. They are never served, and are the only ones that can be deleted. */
export const looseBlobs = pgTable(
  'loose_blobs',
  {
    project: projectSlug(),
    sha256: text().notNull(),
    upload: text().notNull(),
    team: text().notNull(),
    bytes: bigint({ mode: 'number' }).notNull(),
    created: timestamp({ withTimezone: true, mode: 'string' }).notNull().defaultNow(),
  },
  (table) => [primaryKey({ columns: [table.project, table.sha256, table.upload] })],
);

/** What each team's entries take. A row for each project, so that the head's lock covers it. */
export const storage = pgTable(
  'storage',
  { team: text().notNull(), project: projectSlug(), bytes: bigint({ mode: 'number' }).notNull() },
  (table) => [primaryKey({ columns: [table.team, table.project] })],
);

/** What a write with an idempotency key did, committed with the write itself. */
export const outcomes = pgTable('outcomes', {
  /** Digest of the caller, the route and the key. */
  id: text().primaryKey(),
  /** Digest of the request. */
  request: text().notNull(),
  /** Enough, as JSON, to give the first reply again. */
  outcome: text().notNull(),
});

/** One row: the public half of the key that signs every log here. */
export const signingKey = pgTable('signing_key', {
  only: boolean().primaryKey().default(true),
  verifierKey: text('verifier_key').notNull(),
});
