import type { AppendReply } from '../api/log.ts';
import type { Visibility } from '../api/projects.ts';
import type { LogDefinition } from '../ledger/entry.ts';
import type { Warned } from '../notices.ts';
import type { Piece } from '../store/pieces.ts';

/** A request to create a project of any kind, read and checked. */
export interface PreparedProject {
  definition: LogDefinition;
  listing: { visibility: Visibility; contact?: string; follows?: string };
  pieces: Piece[];
  notes: Pick<AppendReply, keyof Warned | 'reading'>;
}
