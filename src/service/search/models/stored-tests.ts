import { headlineOf } from '../../../analysis/search/state.ts';
import { checkStoredSize } from '../../../analysis/search/trials/stored.ts';
import { InputError } from '../../../errors.ts';
import type { Format } from '../../../ledger/formats.ts';
import { searchPart } from '../../../ledger/search/definition.ts';
import type { EntryOf } from '../../../ledger/search/entries.ts';
import { loadStoredModel } from '../../../ledger/search/series/disclosure.ts';
import { notice, remedy } from '../../../notices.ts';
import { count, pText } from '../../../wording.ts';
import type { RecordableRun } from '../../../workers/search/test-tasks.ts';
import type { NeedsStored } from '../../../workers/test-tasks.ts';
import { blobSource, requireEntry } from '../../log/entries.ts';
import type { TestCall } from '../../reads/run-read.ts';
import { readBlobs, runRead } from '../../reads/run-read.ts';
import { findHistory, type OpenSearch, projectDataOf, type ReadSearch } from '../project.ts';
import { withModelTable } from './model-tables.ts';

type StoredJob = NeedsStored & { name: string; recordIn?: Format };

async function findEntryOf(project: ReadSearch, name: string): Promise<number> {
  const entries = await withModelTable(project, {}, ({ rows }) =>
    rows.filter((row) => row.name === name).map((row) => row.entry),
  );
  if (entries.length === 1) return entries[0];
  const model = JSON.stringify(name);
  if (entries.length === 0) throw new InputError(`model: the project counts no disclosed model ${model}`);
  throw new InputError(
    notice(
      'ambiguous-model',
      `model: entries ${entries.slice(0, 10).join(', ')} each have a model ${model}.`,
      remedy('entry', 'chooses one of them'),
    ),
  );
}

async function runOnStoredModel(
  project: ReadSearch,
  { name, recordIn, ...needs }: StoredJob & { model: string },
) {
  const { ledger, definition, slug, state } = project;
  if (definition.input !== 'forecast')
    throw new InputError(
      `model: the project holds ${definition.input} series, and this test needs forecasts`,
    );
  const entry = needs.entry ?? (await findEntryOf(project, needs.model));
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
      : ` Over the project's ${count(models, 'model')}, the Reality Check by ${measure} gives ${pText(pValue)}.`;
  const held = definition.holdout ? ' It uses the search periods only.' : '';
  const job = {
    name,
    recordIn,
    project: await projectDataOf(project),
    model: { name: needs.model, values },
    options: needs.options,
    caution: `This p-value is not adjusted for the search that found the model.${held}${pooled}`,
  };
  return { ...(await runRead(project, 'runStoredTest', job)), model: { entry, name: needs.model } };
}

/** Runs a test on the search periods of every disclosed model that a project counts. */
async function runOnStoredTrials(project: ReadSearch, job: StoredJob): Promise<RecordableRun> {
  const { ledger, definition, reader } = project;
  const { labels, digests, sealed } = await withModelTable(project, {}, (table) => ({
    labels: table.rows.map(({ name, entry }) => ({ name, entry })),
    digests: table.chunks.map(({ series }) => series),
    sealed: table.sealed,
  }));
  if (labels.length === 0)
    throw new InputError('project: counts no disclosed model, and this test needs their series');
  const layout = searchPart(definition);
  checkStoredSize(labels.length * layout.n, job.recordIn ? 'recorded' : 'run');
  // The series are loaded inside the lane, so that waiting readers hold none of them.
  return ledger.lanes.workers.run(reader, async () => {
    const chunks = await readBlobs(project, digests);
    const input = {
      ...job,
      data: await projectDataOf(project),
      layout,
      labels,
      chunks,
      sealed,
      hasHoldout: Boolean(definition.holdout),
      isAdaptive: Boolean(project.state.adaptive),
    };
    return ledger.workers.run('runStoredTrials', input, chunks, reader.signal);
  });
}

/** `recordIn` is the project's format, if the run is to be recorded there. */
export function runOnStored(
  call: TestCall,
  project: OpenSearch,
  { model, ...needs }: NeedsStored,
  recordIn?: Format,
): Promise<RecordableRun & Pick<EntryOf<'test'>, 'model'>> {
  const read = { ...project, reader: call.reader };
  const job = { ...needs, name: call.name, recordIn };
  return model === undefined ? runOnStoredTrials(read, job) : runOnStoredModel(read, { ...job, model });
}
