import type { DiagnosedEntry } from '../../analysis/search/verdict/diagnostics.ts';
import type { State } from '../../api/search/state.ts';
import type { Entry, LedgerState } from '../../ledger/search/entries.ts';
import { fold } from '../../ledger/search/fold.ts';
import { insertDiagnoses } from '../../store/search/diagnoses.ts';
import type { Place, Placed, Writing } from '../write/draft.ts';
import type { SearchDraft } from './draft.ts';
import { diagnosticsLogs } from './models/diagnostics.ts';
import { stateAfter } from './models/states.ts';
import { earlierEntries, type SearchHandle } from './project.ts';

function diagnosed({ draft, index, subject }: Placed<SearchDraft>): DiagnosedEntry {
  return { index, subject, diagnoses: draft.diagnoses ?? null };
}

export const writing: Writing<SearchDraft, State> = {
  grouped: ['contribution'],
  free: ['withdrawal', 'closing'],
  clock: () => Date.now(),
  async fold(project: SearchHandle, draft, { tx, index, before, blob }: Place<LedgerState>) {
    const earlier = { ...earlierEntries(project, tx, index), blob };
    const action = (await draft.complete?.(earlier, tx)) ?? draft.action;
    const remainder = draft.remainder?.bind(draft, tx, index);
    const step = await fold(before, { ...action, index }, { ...earlier, remainder });
    return { ...step, action, subject: 'contribution' in action ? action.contribution : null };
  },
  store: (tx, slug, placed) => insertDiagnoses(tx, slug, placed.map(diagnosed)),
  committed({ ledger, slug }, placed) {
    for (const each of placed) diagnosticsLogs.peek(ledger, slug)?.add(diagnosed(each));
  },
  stateAfter: (project: SearchHandle, entry: Entry) => stateAfter(project, entry),
};
