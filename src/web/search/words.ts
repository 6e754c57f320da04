import { figureRows } from '../../analysis/run-rows.ts';
import { recordedWarnings } from '../../analysis/search/cautions.ts';
import type { Result } from '../../analysis/search/reality-check/schemas.ts';
import { testRecordedIn } from '../../analysis/search/recorded/index.ts';
import type { Headline } from '../../api/search/state.ts';
import type { BlobSource } from '../../ledger/blob.ts';
import type { Entry, EntryOf } from '../../ledger/search/entries.ts';
import { parseRecord } from '../../ledger/stored.ts';
import { warned } from '../../notices.ts';
import { count, probability, pText } from '../../wording.ts';

export function describeEntry(entry: Entry): string {
  switch (entry.type) {
    case 'project':
      return 'Project created';
    case 'contribution':
      return `${count(entry.models, 'model')} ${entry.imported ? 'imported' : 'added'}`;
    case 'reveal':
      return `Entry ${entry.contribution} revealed`;
    case 'withdrawal':
      return `Entry ${entry.contribution} withdrawn`;
    case 'test':
      return `Test recorded: ${entry.test}`;
    case 'closing':
      return 'Project closed';
  }
}

/** What the team wrote with an entry. */
export function remarkOf(entry: Entry): string | undefined {
  return 'reason' in entry ? entry.reason : 'note' in entry ? entry.note : undefined;
}

/** The views that must stand beside a p-value wherever it is shown. */
export function otherViews({
  includingWithdrawn,
  verifiedOnly,
}: Omit<Headline, 'measure'>): { label: string; models: number; pValue: number | null }[] {
  return [
    ...(includingWithdrawn ? [{ ...includingWithdrawn, label: 'with withdrawn' }] : []),
    ...(verifiedOnly ? [{ ...verifiedOnly, label: 'verified only' }] : []),
  ];
}

/** An entry's `pValue` is the Reality Check's even where a holdout or SPA gave the verdict. */
function decidingFigure({ test, pValue }: EntryOf<'test'>, result?: object): string {
  const { holdout, spa, options }: Partial<Result> = (test === 'reality-check' && result) || {};
  if (holdout?.open) return `: holdout ${pText(holdout.pValue)}`;
  if (spa && options?.headline === 'spa') return `: SPA ${pText(spa.consistent)}`;
  return pValue === null ? '' : `: ${pText(pValue)}`;
}

/** A recorded test in words, made from the figures that a rerun checks and never from its stored sentences. */
export async function describeRecordedTest(entry: EntryOf<'test'>, blob: BlobSource): Promise<string> {
  const test = testRecordedIn(entry.format, entry.test);

  // A result recorded by an earlier version may lack figures that have been added since.
  const { data: result } = test.result.safeParse(parseRecord(await blob(entry.result), "the test's result"));
  const figures = result ? figureRows(test, result).map((row) => row.join(': ')) : [];
  const faults = warned(recordedWarnings(entry, { ledgerFormat: entry.format })).warnings;
  return [test.title + decidingFigure(entry, result), ...figures, ...faults].join('\n');
}

/** The difference of two p-values as they are shown, to three decimals, so that a reader's own subtraction agrees. */
export function changeOfP(before: number | null, after: number | null): string {
  if (before === null || after === null) return '';
  // In units of the fifth decimal, the last that is ever shown. One that is too small to show counts as 0.
  const shown = (p: number) => Math.round(1e5 * Number(probability(p))) || 0;
  const difference = shown(after) - shown(before);
  const size = Math.round(Math.abs(difference) / 100) / 1000;
  const sign = difference > 0 ? '+' : '−';
  return (size === 0 ? '' : sign) + size.toFixed(3);
}

export function otherViewsText(headline: Headline): string {
  return otherViews(headline)
    .map((view) => `; ${view.label}, ${probability(view.pValue)}`)
    .join('');
}
