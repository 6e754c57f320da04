import type { BlobSource } from '../../src/ledger/blob.ts';
import type { LogEntry, LogState, ProjectEntry } from '../../src/ledger/entry.ts';
import type { KindName } from '../../src/ledger/kinds.ts';
import type { Scoring } from '../search/batches.ts';
import { type SearchFindings, SearchReplay } from './search/replay.ts';

export interface KindReplay {
  /** Does an entry's work again, and gives the state that results, and any fault that an early format tolerates. */
  apply(
    entry: LogEntry,
  ): Promise<{ state: LogState; irregularity?: { kind: 'conclusion'; message: string } }>;
  /** What was recomputed, as of the last entry. */
  findings(last: LogEntry): Promise<Findings>;
}

export type Findings = SearchFindings;
export type ReplayOptions = Scoring;

export const KINDS: Record<
  KindName,
  { begin(first: ProjectEntry, blob: BlobSource, options: ReplayOptions): Promise<KindReplay> }
> = { search: SearchReplay };
