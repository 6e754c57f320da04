import type { GroupedResult } from '../../analysis/groups.ts';
import type { AnyResult } from '../../analysis/registry.ts';
import type { HeldPeriods } from '../../analysis/search/holdout/held-periods.ts';
import { headlineOf } from '../../analysis/search/state.ts';
import type { Appended } from '../../api/log.ts';
import { InputError } from '../../errors.ts';
import { type Format, formatOf } from '../../ledger/formats.ts';
import { searchPart } from '../../ledger/search/definition.ts';
import type { EntryOf } from '../../ledger/search/entries.ts';
import { loadProjectData } from '../../ledger/search/project-data.ts';
import { requireOpen } from '../../ledger/search/rules.ts';
import { loadStoredModel } from '../../ledger/search/series/disclosure.ts';
import { parseEntry, parseRecord } from '../../ledger/stored.ts';
import type { RawRequest } from '../../requests/form.ts';
import { pText } from '../../stats/testing/declaration.ts';
import { getBlob } from '../../store/blobs.ts';
import type { Reading } from '../../tables/reading.ts';
import { countOf } from '../../tables/wording.ts';
import type { NeedsModel, TestRun } from '../../workers/test-tasks.ts';
import { type Principal, requireTeam } from '../auth/access.ts';
import { type OpenProject, openProject } from '../auth/open-project.ts';
import type { Ledger } from '../ledger.ts';
import { blobSource, findHistory, requireEntry } from '../log/entries.ts';
import type { Reader } from '../reads/reader.ts';
import { type ReadProject, runRead } from '../reads/run-read.ts';
import { withModelTable } from '../search/models/model-tables.ts';
import { runOnStoredTrials } from '../search/models/stored-trials.ts';
import { append } from '../write/append.ts';
import type { Attempt } from '../write/idempotency.ts';

export interface TestCall {
  ledger: Ledger;
  caller: Principal;
  name: string;
  request: RawRequest;
  reader: Reader;
}

async function findEntryOf(project: ReadProject, name: string): Promise<number> {
  const entries = await withModelTable(project, {}, ({ rows }) =>
    rows.filter((row) => row.name === name).map((row) => row.entry),
  );
  if (entries.length === 1) return entries[0];
  const model = JSON.stringify(name);
  if (entries.length === 0) throw new InputError(`model: the project counts no disclosed model ${model}`);
  throw new InputError(
    `model: entries ${entries.slice(0, 10).join(', ')} each have a model ${model}; choose one with entry`,
  );
}

async function runOnStored(
  { ledger, name, reader }: TestCall,
  project: OpenProject,
  needs: NeedsModel,
  recordIn: Format | undefined,
) {
  const { definition, slug, state } = project;
  if (definition.input !== 'forecast')
    throw new InputError(
      `model: the project holds ${definition.input} series, and this test needs forecasts`,
    );
  const entry = needs.entry ?? (await findEntryOf({ ...project, reader }, needs.model));
  requireEntry(project, entry);
  const blob = blobSource(project);
  const values = await loadStoredModel(await findHistory(ledger.db, slug, entry), needs.model, {
    layout: searchPart(definition),
    blob,
  });
  const { models, pValue, measure } = headlineOf(definition, state);
  const pooled =
    pValue === null
      ? ''
      : ` Over the project's ${countOf(models, 'model')}, the Reality Check by ${measure} gives ${pText(pValue)}.`;
  const held = definition.holdout ? ' It uses the search periods only.' : '';
  const job = {
    name,
    recordIn,
    project: await loadProjectData(definition, blob),
    model: { name: needs.model, values },
    options: needs.options,
    caution: `This p-value is not adjusted for the search that found the model.${held}${pooled}`,
  };
  return {
    ...(await runRead({ ledger, reader }, 'runStoredTest', job)),
    model: { entry, name: needs.model },
  };
}

async function heldPeriodsOf(project: OpenProject): Promise<HeldPeriods | undefined> {
  const { definition } = project;
  if (!definition.holdout) return undefined;
  const { periods = [] } = await loadProjectData(definition, blobSource(project));
  return { search: periods.slice(0, -definition.holdout), held: periods.slice(-definition.holdout) };
}

async function run(
  call: TestCall,
  recordIn?: OpenProject,
): Promise<TestRun & Pick<EntryOf<'test'>, 'model'>> {
  const { ledger, caller, name, request } = call;
  const format = recordIn && formatOf(recordIn.definition);
  const outcome = await runRead(
    call,
    'runUploadedTest',
    { name, recordIn: format, request, shut: recordIn && (await heldPeriodsOf(recordIn)) },
    [request.bytes],
  );
  if ('result' in outcome) return outcome;
  const slug = outcome.project ?? recordIn?.slug;
  if (slug === undefined) throw new InputError('project: is missing; a stored model needs its project');
  if (recordIn && slug !== recordIn.slug)
    throw new InputError('project: a recorded test can use only a model of the project that records it');
  const project = recordIn ?? (await openProject(ledger, caller, slug, 'reader'));
  return 'model' in outcome
    ? runOnStored(call, project, outcome, format)
    : runOnStoredTrials({ ...project, reader: call.reader }, { ...outcome, name, recordIn: format });
}

export async function runTest(call: TestCall): Promise<(AnyResult | GroupedResult) & { reading?: Reading }> {
  const { result, reading } = await run(call);
  return { ...result, reading };
}

/** Runs a test, and publishes its data, options and result in the project's log. The project's p-value does not change. */
export async function recordTest(
  call: TestCall,
  project: OpenProject,
  attempt?: Attempt,
): Promise<Appended & { result: AnyResult }> {
  const reply = await append(project, { needed: 'contributor', attempt }, async () => {
    requireOpen(project.state.closed, 'test');
    const { result, reading, recording, model } = await run(call, project);
    if (!recording) throw new Error('the worker recorded nothing');
    return {
      action: {
        type: 'test',
        team: requireTeam(project.caller),
        test: call.name,
        ...recording.record,
        model,
      },
      pieces: recording.pieces,
      notes: { warnings: result.warnings, reading },
    };
  });
  const entry = parseEntry<'test'>(reply.receipt.entry);
  return {
    ...reply,
    result: parseRecord(await getBlob(project.ledger.db, project.slug, entry.result), "the test's result"),
  };
}
