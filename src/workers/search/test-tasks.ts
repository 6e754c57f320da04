import { withReadingNotices } from '../../analysis/groups.ts';
import { type AnyResult, testNamed } from '../../analysis/registry.ts';
import { type HeldPeriods, requireNoHeldPeriod } from '../../analysis/search/holdout/held-periods.ts';
import { recordableOptions, storedResult, testRecordedIn } from '../../analysis/search/recorded/index.ts';
import {
  recordRun,
  storedForecasts,
  type TestData,
  type TestRecord,
} from '../../analysis/search/recorded/recorded-test.ts';
import { trialsShape } from '../../analysis/search/trials/read.ts';
import { storedMeasure, storedTrials } from '../../analysis/search/trials/stored.ts';
import { advised, InputError } from '../../errors.ts';
import type { Format } from '../../ledger/formats.ts';
import { conform } from '../../ledger/json.ts';
import type { ProjectData } from '../../ledger/search/project-data.ts';
import { type Layout, unpackSeries } from '../../ledger/search/series/series-bytes.ts';
import { notice, optionsOf, warned } from '../../notices.ts';
import type { RawRequest } from '../../requests/form.ts';
import { givenIn, parseTestRequest, readOptionsFor } from '../../requests/test-request.ts';
import { tablesFor } from '../../requests/test-tables.ts';
import { runDeclared } from '../../stats/testing/run.ts';
import { cutBlob, type Piece } from '../../store/pieces.ts';
import { datasetOf } from '../../tables/dataset.ts';
import { count } from '../../wording.ts';
import { type NeedsStored, storedNeeds, type TestRun } from '../test-tasks.ts';

export interface RecordableRun extends TestRun {
  /** Present when the run is to be recorded. */
  recording?: { record: TestRecord; pieces: Piece[] };
}

interface Job {
  name: string;
  /** The format of the project that will record it, if one will. */
  recordIn?: Format;
}

function finish({ name, recordIn }: Job, data: TestData, result: AnyResult): RecordableRun {
  if (!recordIn) return { result };
  const recorded = recordRun(data, storedResult(recordIn, name, result));
  return {
    result,
    recording: { record: recorded.record, pieces: recorded.blobs.flatMap((blob) => cutBlob(blob, true)) },
  };
}

export function runStoredTest(
  job: Job & {
    project: ProjectData;
    model: { name: string; values: Float64Array };
    options: Record<string, unknown>;
    caution: string;
  },
): RecordableRun {
  const test = testRecordedIn(job.recordIn, job.name);
  const { data, columns } = storedForecasts(job.project, job.model);
  const clash = Object.keys(columns).find((name) => name in job.options);
  if (clash) throw new InputError(`${clash}: comes from the project when a stored model is named`);
  const options = conform(test.options, { ...job.options, ...columns });
  const audience = { accepts: recordableOptions(job.recordIn, job.name), given: job.options };
  const result = advised(audience, () => runDeclared(test, datasetOf(data), options) as AnyResult);
  return finish(job, data, {
    ...result,
    ...warned([notice('not-adjusted', job.caution), ...result.notices]),
  });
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
): RecordableRun {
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
  });
  const accepts = recordableOptions(job.recordIn, job.name).filter((name) => !(name in trialsShape));
  const run = (changes: object) =>
    advised(
      { accepts, given: job.options },
      () => runDeclared(test, datasetOf(data), { ...options, ...changes }) as AnyResult,
    );
  // Only the test knows how many of the disclosed models it counts as trials.
  const disclosed = run({});
  const result = countsSealed && sealed > 0 ? run({ trials: Number(disclosed.trials) + sealed }) : disclosed;
  const cautions = [
    notice(
      'stored-models',
      `This uses the project's ${count(labels.length, 'disclosed model')}${job.hasHoldout ? ', over the search periods only' : ''}. Any that were withdrawn are left out.`,
    ),
    sealed > 0 &&
      notice(
        'sealed-left-out',
        `The series of ${count(sealed, 'sealed model')} cannot be read, so they are ${countsSealed ? 'counted as trials and otherwise ' : ''}left out; the best model may be among them.`,
      ),
    job.isAdaptive &&
      notice(
        'adaptive-search',
        "The project's search was adaptive, so this result may flatter its best model.",
      ),
  ];
  return finish(job, data, { ...result, ...warned([...cautions, ...result.notices]) });
}

export async function recordUploadedTest(
  job: Required<Job> & { request: RawRequest; shut?: HeldPeriods },
): Promise<RecordableRun | NeedsStored> {
  const test = testRecordedIn(job.recordIn, job.name);
  const request = await parseTestRequest(testNamed(job.name), job.request);
  const needs = storedNeeds(test, request, { isRecorded: true });
  if (needs) return needs;
  const options = conform(test.options, request.options);
  const audience = {
    accepts: [...recordableOptions(job.recordIn, job.name), ...optionsOf(readOptionsFor(test))],
    given: givenIn(request),
  };
  const { tables } = await advised(audience, () => tablesFor(test, options, request));
  const table = tables[0].rows;
  if (job.shut) requireNoHeldPeriod(table.periods && [...new Set(table.periods)], job.shut);
  const result = advised(audience, () => runDeclared(test, datasetOf(table), options) as AnyResult);
  // The record holds the table as it was tested, and a rerun of it reads no file.
  return {
    ...finish(job, table, result),
    result: advised(audience, () => withReadingNotices(result, table)),
    reading: table.reading,
  };
}
