import type { AnyResult } from '../../../src/analysis/registry.ts';
import { testRecordedIn } from '../../../src/analysis/search/recorded/index.ts';
import {
  packTestData,
  storedForecasts,
  unpackTestData,
} from '../../../src/analysis/search/recorded/recorded-test.ts';
import { VerificationError } from '../../../src/errors.ts';
import type { BlobSource } from '../../../src/ledger/blob.ts';
import { canonicalJson, conform } from '../../../src/ledger/json.ts';
import type { ContributionHistory } from '../../../src/ledger/search/contribution-history.ts';
import type { Definition } from '../../../src/ledger/search/definition.ts';
import { searchPart } from '../../../src/ledger/search/definition.ts';
import type { EntryOf } from '../../../src/ledger/search/entries.ts';
import type { ProjectData } from '../../../src/ledger/search/project-data.ts';
import { loadStoredModel } from '../../../src/ledger/search/series/disclosure.ts';
import { WORDS } from '../../../src/ledger/search/test-result.ts';
import { parseRecord } from '../../../src/ledger/stored.ts';
import { runDeclared } from '../../../src/stats/testing/run.ts';
import { datasetOf } from '../../../src/tables/dataset.ts';

/** These tests take logarithms, whose last bits differ between platforms. */
const RELATIVE_TOLERANCE = 1e-8;
const ABSOLUTE_TOLERANCE = 1e-12;

/** These are not compared here. The replay compares the stored conclusion with the rerun's, and the others may be reworded. */
const PROSE = ['conclusion', 'hypotheses', 'warnings'];

/** The path of the first recorded value that the rerun does not give. Fields added since are passed over. */
function firstDifference(recorded: unknown, rerun: unknown, path: string): string | undefined {
  if (typeof recorded === 'number' && typeof rerun === 'number') {
    return Math.abs(recorded - rerun) <= ABSOLUTE_TOLERANCE + RELATIVE_TOLERANCE * Math.abs(rerun)
      ? undefined
      : path;
  }
  if (typeof recorded !== 'object' || recorded === null || typeof rerun !== 'object' || rerun === null) {
    return recorded === rerun ? undefined : path;
  }
  if (Array.isArray(rerun) && (recorded as unknown[]).length !== rerun.length) return path;
  for (const [key, value] of Object.entries(recorded)) {
    const found = PROSE.includes(key)
      ? undefined
      : firstDifference(value, (rerun as Record<string, unknown>)[key], `${path}.${key}`);
    if (found) return found;
  }
  return undefined;
}

export interface ReplayContext {
  definition: Definition;
  project: ProjectData;
  blob: BlobSource;
  histories: ReadonlyMap<number, ContributionHistory>;
}

/** Runs a recorded test again, and gives the conclusion that it reaches now. */
export async function rerunTest(
  entry: EntryOf<'test'>,
  { definition, project, blob, histories }: ReplayContext,
): Promise<string> {
  if (entry.model) {
    const { name, entry: index } = entry.model;
    const values = await loadStoredModel(histories.get(index), name, {
      layout: searchPart(definition),
      blob,
    });
    const { data, columns } = storedForecasts(project, { name, values });
    if (
      packTestData(data).sha256 !== entry.data ||
      Object.entries(columns).some(([option, column]) => entry.options[option] !== column)
    ) {
      throw new VerificationError("the test's data is not the stored model that it names");
    }
  }
  const test = testRecordedIn(entry.format, entry.test);
  const data = datasetOf(unpackTestData(await blob(entry.data)));
  // With no limit on cost, so that lowering the limit could never make an old log fail.
  const rerun = runDeclared(test, data, conform(test.options, entry.options), Infinity) as AnyResult;
  const recorded = parseRecord<AnyResult>(await blob(entry.result), "the test's result");
  const brief = ({
    options,
    conclusion,
    pValue,
  }: Pick<typeof entry, 'conclusion'> & { options: object; pValue?: number | null }) =>
    canonicalJson({ options, conclusion, pValue: pValue ?? null });
  const difference =
    brief(recorded) === brief(entry)
      ? (firstDifference(entry.pValue, rerun.pValue ?? null, 'pValue') ??
        firstDifference(recorded, rerun, 'result'))
      : 'the entry and its result';
  const prose = entry.conclusion === undefined && WORDS.find((key) => key in recorded);
  if (prose) throw new VerificationError(`its result holds ${prose}, but its format keeps only figures`);
  if (difference)
    throw new VerificationError(
      `running ${entry.test} again does not give what was recorded: see ${difference}`,
    );
  return rerun.conclusion;
}
