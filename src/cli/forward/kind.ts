import type { ForwardProjectRow } from '../../api/forward/projects.ts';
import type { ForwardClosingPreview, ForwardEntryRow } from '../../api/forward/state.ts';
import { count, probability, pText } from '../../wording.ts';
import type { Columns } from '../output.ts';
import { headlineText } from './state-text.ts';

export { auditLines, checkedLines, fetchDetails, VERIFY_FLAGS, verifyOptions } from './audit.ts';
export { projectLines } from './settings-text.ts';
export { appendedLines, stateLines } from './state-text.ts';

export const PROJECT_COLUMNS: Columns<ForwardProjectRow> = {
  Entrants: (row) => row.entrants,
  Measure: (row) => row.measure,
  Scored: (row) => `${count(row.rounds.scored)} of ${count(row.rounds.scheduled)}`,
  'Forward p-value': ({ pValue, verdict: { caveats } }) =>
    probability(pValue) + (caveats.length ? ` (${count(caveats.length, 'caveat')})` : ''),
  'Next deadline': (row) => row.next?.deadline,
};

export const ENTRY_COLUMNS: Columns<ForwardEntryRow> = {
  Time: (row) => row.time,
  Entrants: (row) => row.after.entrants,
  Scored: (row) => row.after.scored,
  'p-value after': (row) => headlineText(row.after),
};

export function closingLines({ scored, open, pValue }: ForwardClosingPreview): string[] {
  const result = pValue === null ? 'with no p-value' : `at ${pText(pValue)}`;
  return [
    `Closing ends the test for good after ${count(scored, 'scored round')}, ${result}. No outcome or correction may follow.`,
    ...(open ? [`It gives up ${count(open, 'round')} whose deadline is still to come.`] : []),
  ];
}
