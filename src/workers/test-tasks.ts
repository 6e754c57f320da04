import { type GroupedResult, isGrouped, runOnTables } from '../analysis/groups.ts';
import { type AnyResult, testNamed } from '../analysis/registry.ts';
import { type HeldPeriods, requireNoHeldPeriod } from '../analysis/search/holdout/held-periods.ts';
import { testRecordedIn } from '../analysis/search/recorded/index.ts';
import {
  recordRun,
  storedForecasts,
  type TestData,
  type TestRecord,
} from '../analysis/search/recorded/recorded-test.ts';
import { trialsShape } from '../analysis/search/trials/read.ts';
import { storedMeasure, storedTrials } from '../analysis/search/trials/stored.ts';
import { takesAllModels } from '../analysis/stored-inputs.ts';
import type { StoredModel } from '../api/tests.ts';
import { InputError } from '../errors.ts';
import type { Format } from '../ledger/formats.ts';
import { conform } from '../ledger/json.ts';
import type { ProjectData } from '../ledger/search/project-data.ts';
import { type Layout, unpackSeries } from '../ledger/search/series/series-bytes.ts';
import type { RawRequest } from '../requests/form.ts';
import { parseTestRequest } from '../requests/test-request.ts';
import { tablesFor } from '../requests/test-tables.ts';
import { runDeclared } from '../stats/testing/run.ts';
import { cutBlob, type Piece } from '../store/pieces.ts';
import { datasetOf } from '../tables/dataset.ts';
import type { ReadOptions } from '../tables/options.ts';
import { readTable } from '../tables/read.ts';
import type { Reading } from '../tables/reading.ts';
import { countOf } from '../tables/wording.ts';

export interface TestRun {
  result: AnyResult | GroupedResult;
  reading?: Reading;
  /** Present when the run is to be recorded. */
  recording?: { record: TestRecord; pieces: Piece[] };
}

/** A request that names a stored model, which only the service can fetch. */
export interface NeedsModel extends StoredModel {
  model: string;
  options: Record<string, unknown>;
}

/** A request for a test of all of a project's models. */
export interface NeedsModels extends Pick<StoredModel, 'project'> {
  options: Record<string, unknown>;
}

interface Job {
  name: string;
  /** The format of the project that will record it, if one will. */
  recordIn?: Format;
}

function finish({ recordIn }: Job, data: TestData, result: AnyResult): TestRun {
  if (!recordIn) return { result };
  const recorded = recordRun(data, result);
  return {
    result,
    recording: { record: recorded.record, pieces: recorded.blobs.flatMap((blob) => cutBlob(blob, true)) },
  };
}

export async function runUploadedTest(
  job: Job & { request: RawRequest; shut?: HeldPeriods },
): Promise<TestRun | NeedsModel | NeedsModels> {
  const test = testRecordedIn(job.recordIn, job.name);
  const request = await parseTestRequest(testNamed(job.name), job.request);
  const { stored, source, by } = request;
  if (by !== undefined && (job.recordIn || !source))
    throw new InputError('by: needs a table, and cannot be recorded. Record one group, chosen with where');
  if (takesAllModels(test) && (stored.project !== undefined || (job.recordIn && !source))) {
    if (source) throw new InputError("give either data or a project's models, not both");
    const [unused] = Object.keys(request.read);
    if (unused) throw new InputError(`${unused}: reads a table, and does not apply to a project's models`);
    return { project: stored.project, options: request.options };
  }
  if (Object.keys(stored).length > 0) {
    if (source) throw new InputError('give either data or a stored model, not both');
    if (stored.model === undefined)
      throw new InputError("model: is missing; name one of the project's models");
    return { ...stored, model: stored.model, options: request.options };
  }
  const options = conform(test.options, request.options);
  const tables = await tablesFor(test, options, request);
  const [{ rows: table }] = tables;
  if (job.shut) requireNoHeldPeriod(table.periods && [...new Set(table.periods)], job.shut);
  const result = runOnTables(test, tables, { options, by });
  return isGrouped(result) ? { result } : { ...finish(job, table, result), reading: table.reading };
}

export function runStoredTest(
  job: Job & {
    project: ProjectData;
    model: { name: string; values: Float64Array };
    options: Record<string, unknown>;
    caution: string;
  },
): TestRun {
  const test = testRecordedIn(job.recordIn, job.name);
  const { data, columns } = storedForecasts(job.project, job.model);
  const clash = Object.keys(columns).find((name) => name in job.options);
  if (clash) throw new InputError(`${clash}: comes from the project when a stored model is named`);
  const result = runDeclared(
    test,
    datasetOf(data),
    conform(test.options, { ...job.options, ...columns }),
  ) as AnyResult;
  return finish(job, data, { ...result, warnings: [job.caution, ...result.warnings] });
}

export function runStoredTrials(
  job: Job & {
    options: Record<string, unknown>;
    data: ProjectData;
    layout: Layout;
    labels: { name: string; entry: number }[];
    chunks: Uint8Array[];
    sealed: number;
    hasHoldout: boolean;
    isAdaptive: boolean;
  },
): TestRun {
  const { labels, sealed } = job;
  const test = testRecordedIn(job.recordIn, job.name);
  const clash = Object.keys(trialsShape).find((name) => name !== 'measure' && name in job.options);
  if (clash) throw new InputError(`${clash}: comes from the project when its models are used`);
  const series = job.chunks.flatMap((bytes) => unpackSeries(job.layout, bytes));
  const { data, settings } = storedTrials(
    job.data,
    labels.map((label, k) => ({ ...label, series: series[k] })),
  );
  const countsSealed = 'trials' in test.options.shape && job.options.trials === undefined;
  const options = conform(test.options, {
    ...job.options,
    ...settings,
    ...storedMeasure(job.data, job.options.measure),
    ...(countsSealed && { trials: labels.length + sealed }),
  });
  const result = runDeclared(test, datasetOf(data), options) as AnyResult;
  const cautions = [
    `This uses the project's ${countOf(labels.length, 'disclosed model')}${job.hasHoldout ? ', over the search periods only' : ''}. Any that were withdrawn are left out.`,
    sealed > 0 &&
      `The series of ${countOf(sealed, 'sealed model')} cannot be read, so they are ${countsSealed ? 'counted as trials and otherwise ' : ''}left out; the best model may be among them.`,
    job.isAdaptive && "The project's search was adaptive, so this result may flatter its best model.",
  ].filter((text) => typeof text === 'string');
  return finish(job, data, { ...result, warnings: [...cautions, ...result.warnings] });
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
  const { columns } = await readTable(bytes, { ...options, fileName });
  return columns.slice(0, 2000).map(({ name }) => name);
}
