import type { Entry as ForwardEntry } from '../../ledger/forward/entries.ts';
import type { Entry, EntryOf } from '../../ledger/search/entries.ts';
import { pValue } from '../../stats/snooping/p-values.ts';
import type { Measure } from '../../stats/snooping/study/measures.ts';

/** The p-value that a log's last entry records. The page's script loads no schema, so each kind reads its own here. */
export function signedPValue(
  first: EntryOf<'project'>,
  last: Entry | ForwardEntry,
  measure: string,
): number | null {
  if (!('measures' in last.state)) return last.state.pValue;
  const view = last.state.measures[measure as Measure]?.counted;
  return view ? pValue(view.exceedances, first.definition.B) : null;
}
