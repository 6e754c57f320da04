import { type Diagnosis, diagnoseSealed } from '../../analysis/search/verdict/diagnostics.ts';
import type { Blob } from '../../ledger/blob.ts';
import type { Definition } from '../../ledger/search/definition.ts';
import type { Action } from '../../ledger/search/entries.ts';
import type { EarlierEntries } from '../../ledger/search/fold.ts';
import { checkContribution } from '../../ledger/search/rules.ts';
import type { Remainder } from '../../ledger/search/summaries/remainder.ts';
import type { Sql } from '../../store/connect/database.ts';
import type { Draft } from '../write/draft.ts';

export interface SearchDraft extends Draft {
  action: Action;
  /** Gives the action in full, once the lock is held, when it depends on all the entries before it. */
  complete?(earlier: EarlierEntries, tx: Sql): Promise<Action>;
  /** For a withdrawal: gives the merge of what remains of the first `size` entries, once the lock is held. */
  remainder?(tx: Sql, size: number): Promise<Remainder>;
  diagnoses?: Diagnosis[];
}

/** A contribution without series. It is checked here, so that a refused one stores nothing. */
export async function summaryDraft(
  definition: Definition,
  team: string,
  { draws, ...fields }: Omit<Extract<Action, { type: 'contribution' }>, 'type' | 'team'> & { draws: Blob[] },
): Promise<SearchDraft> {
  const action = { type: 'contribution', team, ...fields } as const;
  const bytes = Object.fromEntries(draws.map((blob) => [blob.sha256, blob.bytes]));
  const blob = async (digest: string) => bytes[digest];
  await checkContribution(action, definition, blob);
  return { action, draws, diagnoses: await diagnoseSealed(definition, action.summaries, blob) };
}
