import type { ForwardDetails } from '../../src/analysis/forward/details.ts';
import type { SearchDetails } from '../../src/analysis/search/details.ts';
import { InputError } from '../../src/errors.ts';
import type { BlobSource } from '../../src/ledger/blob.ts';
import type { Deadlines } from '../../src/ledger/deadlines.ts';
import type { LogEntry, LogState, ProjectEntry } from '../../src/ledger/entry.ts';
import { type KindName, kindOf } from '../../src/ledger/kinds.ts';
import { type KindsIn, type Wanted, wrongKind } from '../kinds.ts';
import type { Scoring } from '../search/batches.ts';
import { type ForwardFindings, type ForwardOptions, ForwardReplay } from './forward/replay.ts';
import { type SearchFindings, SearchReplay } from './search/replay.ts';

export interface KindReplay {
  /** Does an entry's work again, and gives the state that results, and any fault that an early format tolerates. */
  apply(
    entry: LogEntry,
  ): Promise<{ state: LogState; irregularity?: { kind: 'conclusion'; message: string } }>;
  /** What was recomputed, as of the last entry. */
  findings(last: LogEntry): Promise<Findings>;
  /** What a report needs beyond the findings. */
  details(findings: Findings, last: LogEntry): Promise<Details>;
  /** The entries that witnesses must have seen in time, if the kind has deadlines. */
  deadlines?(): Deadlines;
}

interface FindingsByKind {
  search: SearchFindings;
  forward: ForwardFindings;
}
export type Findings<Kind extends Wanted = 'all'> = FindingsByKind[KindsIn<Kind>];
export type Details = SearchDetails | ForwardDetails;
export type ReplayOptions = Scoring & ForwardOptions;

export const KINDS: Record<
  KindName,
  { begin(first: ProjectEntry, blob: BlobSource, options: ReplayOptions): Promise<KindReplay> }
> = { search: SearchReplay, forward: ForwardReplay };

/** Refuses an export that the caller cannot read the findings of, or that has nothing to which an option applies. */
export function requireWanted(
  first: LogEntry,
  { kind = 'search', outcomes }: ReplayOptions & { kind?: Wanted },
): void {
  if (outcomes && kindOf(first) !== 'forward')
    throw new InputError(
      'outcomes: only a forward test has outcomes to compare, and this export is of a search',
    );
  const said = wrongKind(first, kind, 'This export is of');
  if (said) throw new InputError(said);
}
