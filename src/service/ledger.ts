import type { EventEmitter } from 'node:events';
import type { Logger } from 'pino';
import { z } from 'zod';
import type { Sql } from '../store/connect/index.ts';
import type { WorkerPool } from '../workers/pool.ts';
import type { RateLimit } from './auth/rate-limit.ts';
import type { UploadBudget } from './auth/upload-budget.ts';
import type { Memory } from './cache.ts';
import type { KeyedQueue } from './keyed-queue.ts';
import type { Watchers } from './log/watchers.ts';
import type { ReadCosts } from './reads/costs.ts';
import type { ReadLane } from './reads/lane.ts';
import type { CheckpointCopies } from './write/checkpoint-copies.ts';
import type { Identity } from './write/signing-key.ts';

/** What an operator may tune. docs/operating.md gives each one's meaning. */
export const settingsSchema = z.object({
  openTests: z.boolean().default(false),
  trustProxy: z.boolean().default(false),
  teamRate: z.number().min(0).default(1000),
  anonymousRate: z.number().min(0).default(100),
  queueLimit: z.int().min(1).default(256),
  uploadMegabytes: z.number().positive().default(512),
  stallSeconds: z.number().positive().default(30),
  readSeconds: z.number().min(0).default(30),
  teamGigabytes: z.number().min(0).default(20),
});
export type Settings = z.infer<typeof settingsSchema>;

/** What every use case works with. Beyond its key and a copy of what it signed it holds only caches,
 * so many processes can share a database. */
export interface Ledger {
  db: Sql;
  /** The embedded database holds up the event loop while a query runs, so it gets short ones. */
  queryBytes: number;
  identity: Identity;
  adminTokenHash: string;
  settings: Settings;
  checkpointCopies: CheckpointCopies;
  rates: Record<'team' | 'anonymous', RateLimit>;
  uploadBudget: UploadBudget;
  events: EventEmitter<{ appended: [type: string] }>;
  workers: WorkerPool;
  /** Costly reads wait here: those that need a worker, and those that load the event loop. */
  lanes: Record<'workers' | 'main', ReadLane>;
  readCosts: ReadCosts;
  log: Logger;
  /** Appends to one project queue here, so that they do not each hold a connection while they wait. */
  appends: KeyedQueue;
  /** Loads of what derives from a log queue here, so that each is done once. */
  loads: KeyedQueue;
  watchers: Watchers;
  memory: Memory;
  close(): Promise<void>;
}
