import { type GroupedResult, isGrouped, runOnTables } from '../analysis/groups.ts';
import { type AnyResult, testNamed } from '../analysis/registry.ts';
import { takesAllModels } from '../analysis/stored-inputs.ts';
import type { StoredModel } from '../api/tests.ts';
import { advised, InputError } from '../errors.ts';
import { conform } from '../ledger/json.ts';
import { notice, remedy } from '../notices.ts';
import type { RawRequest } from '../requests/form.ts';
import { givenIn, parseTestRequest, type TestRequest } from '../requests/test-request.ts';
import { tablesFor } from '../requests/test-tables.ts';
import type { Declaration } from '../stats/testing/declaration.ts';
import { OUTCOME_NAMES } from '../tables/layout/known.ts';
import type { ReadOptions } from '../tables/options.ts';
import { readTable } from '../tables/read.ts';
import type { Reading } from '../tables/reading.ts';

export interface TestRun {
  result: AnyResult | GroupedResult;
  reading?: Reading;
}

/** A request for a test of one of a project's models, or of all if it names none. Only the service can fetch them. */
export interface NeedsStored extends StoredModel {
  options: Record<string, unknown>;
}

/** What a request needs from a project; undefined if it brings its own table. */
export function storedNeeds(
  test: Declaration,
  { stored, source, by, read, options }: TestRequest,
  { isRecorded = false } = {},
): NeedsStored | undefined {
  if (by !== undefined && (isRecorded || !source))
    throw new InputError(
      notice(
        'groups-not-recorded',
        'by: needs a table, and cannot be recorded. Record one group.',
        remedy('where', 'picks one group'),
      ),
    );
  if (takesAllModels(test) && (stored.project !== undefined || (isRecorded && !source))) {
    if (source) throw new InputError("give either data or a project's models, not both");
    const [unused] = Object.keys(read);
    if (unused) throw new InputError(`${unused}: reads a table, and does not apply to a project's models`);
    return { ...stored, options };
  }
  if (Object.keys(stored).length === 0) return undefined;
  if (source) throw new InputError('give either data or a stored model, not both');
  if (stored.model === undefined) throw new InputError("model: is missing; name one of the project's models");
  return { ...stored, options };
}

export async function runUploadedTest(job: {
  name: string;
  request: RawRequest;
}): Promise<TestRun | NeedsStored> {
  const test = testNamed(job.name);
  const request = await parseTestRequest(test, job.request);
  const needs = storedNeeds(test, request);
  if (needs) return needs;
  const options = conform(test.options, request.options);
  const audience = { given: givenIn(request) };
  const runs = await advised(audience, () => tablesFor(test, options, request));
  const result = advised(audience, () => runOnTables(test, runs, { options, by: request.by }));
  return isGrouped(result) ? { result } : { result, reading: runs.tables[0].rows.reading };
}

export async function columnNames({
  bytes,
  fileName,
  options,
}: {
  bytes: Uint8Array;
  fileName: string;
  options: ReadOptions;
}): Promise<string[]> {
  // What is no model may still be picked for the target, or to group the rows by.
  const { columns, reading } = await readTable(bytes, { ...options, fileName, named: OUTCOME_NAMES });
  const { idColumns = [], intervalColumns = [] } = reading;
  return [...columns.map(({ name }) => name), ...intervalColumns, ...idColumns].slice(0, 2000);
}
