import { testRecordedIn } from '../../analysis/search/recorded/index.ts';
import { count } from '../../analysis/wording.ts';
import type { Headline } from '../../api/search/state.ts';
import type { BlobSource } from '../../ledger/blob.ts';
import type { Entry, EntryOf } from '../../ledger/search/entries.ts';
import { parseRecord } from '../../ledger/stored.ts';
import { pWords, testFigureWords } from '../number-words.ts';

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

/** A recorded test in words, made from the figures that a rerun checks and never from its stored sentences. */
export async function describeRecordedTest(entry: EntryOf<'test'>, blob: BlobSource): Promise<string> {
  const test = testRecordedIn(entry.format, entry.test);
  const lead = entry.pValue === null ? test.title : `${test.title}: ${pWords(entry.pValue)}`;
  // A result recorded by an earlier version may lack figures that have been added since.
  const { data: result } = test.result.safeParse(parseRecord(await blob(entry.result), "the test's result"));
  const figures = (result ? test.lines(result) : []).map(
    ([label, value]) => `${label}: ${testFigureWords(label, value)}`,
  );
  return [lead, ...figures].join('\n');
}
