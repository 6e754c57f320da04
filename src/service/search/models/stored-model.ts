import type { TracedModel } from '../../../analysis/search/models/course.ts';
import type { ModelPlace, ModelTable } from '../../../analysis/search/models/table.ts';
import type { StateQuery } from '../../../api/common.ts';
import { Refusal } from '../../../errors.ts';
import { disclosureOf } from '../../../ledger/search/contribution-history.ts';
import { searchPart } from '../../../ledger/search/definition.ts';
import type { LedgerState } from '../../../ledger/search/entries.ts';
import { heldSource, isOpen, loadHeldColumns } from '../../../ledger/search/holdout/held.ts';
import { loadSeries } from '../../../ledger/search/series/disclosure.ts';
import { joinSeries } from '../../../stats/snooping/holdout.ts';
import type { Measure } from '../../../stats/snooping/study/measures.ts';
import { count } from '../../../wording.ts';
import { Shelf } from '../../cache.ts';
import { pacedBlobSource, stateAt } from '../../log/entries.ts';
import { readOnce } from '../../reads/run-read.ts';
import { openedBlobs } from '../holdout.ts';
import { findHistory, projectDataOf, type ReadSearch } from '../project.ts';
import { withModelTable } from './model-tables.ts';

const tracedModels = new Shelf<TracedModel>('asked', ({ series }) => 16 * series.length);

/** A counted model in one state of its project. It has held periods only if that state has opened them. */
export interface StoredModel extends ModelPlace, TracedModel {
  measure: Measure;
  size: number;
  state: LedgerState;
  periods?: readonly string[];
}

function requireModel(table: ModelTable, number: number): ModelPlace {
  const place = table.find(number);
  if (place) return place;
  const models = table.path.at(-1)?.models ?? 0;
  const step = number > 0 && table.path.find((each) => each.models >= number);
  throw new Refusal(
    'not-found',
    step
      ? `model ${number} is in entry ${step.entry}, which is sealed or came from a share file, so it has no series to show`
      : `there is no model ${number}: the project counts ${count(models, 'model')}, numbered from 1`,
  );
}

async function trace(
  project: ReadSearch,
  { row, position, chunk }: ModelPlace,
  { measure, state }: { measure: Measure; state: LedgerState },
): Promise<TracedModel> {
  const { ledger, slug, definition, reader } = project;
  const blob = pacedBlobSource(project, reader.signal);
  const history = await findHistory(ledger.db, slug, row.entry);
  const { series: open = [], held: shut = [] } = disclosureOf(history) ?? {};
  const search = await loadSeries(open, position, { layout: searchPart(definition), blob });
  const heldBlob = openedBlobs(project, state);
  const series = heldBlob
    ? joinSeries(search, await loadSeries(shut, position, heldSource(definition, heldBlob)))
    : search;
  const { study } = await projectDataOf(project);
  const held = heldBlob && (await loadHeldColumns(definition, heldBlob));
  const scores = await blob(chunk.scores);
  const task = { definition, study, measure, series, held, scores, position: chunk.position };
  return { series, course: await ledger.workers.run('traceModel', task, [scores], reader.signal) };
}

export async function loadModel(
  project: ReadSearch,
  number: number,
  query: StateQuery,
): Promise<StoredModel> {
  const { slug } = project;
  const { measure, size, ...place } = await withModelTable(
    project,
    { ...query, size: query.size ?? project.size },
    (table) => ({ measure: table.measure, size: table.size, ...requireModel(table, number) }),
  );
  const state = await stateAt(project, size);

  // A withdrawal changes a model's number, but never its entry or its position there.
  const key = `${slug}/${measure}/model/${place.row.entry}/${place.position}/${isOpen(state)}`;
  const traced = await readOnce(project, { lane: 'workers', shelf: tracedModels, key }, () =>
    trace(project, place, { measure, state }),
  );
  const { periods } = await projectDataOf(project);
  return { ...place, ...traced, measure, size, state, periods: periods?.slice(0, traced.series.length) };
}
