import { testRecordedIn } from '../../analysis/search/recorded/index.ts';
import type { BlobSource } from '../../ledger/blob.ts';
import type { EntryOf } from '../../ledger/search/entries.ts';
import { parseRecord } from '../../ledger/stored.ts';
import { pWords, testFigureWords } from '../number-words.ts';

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
