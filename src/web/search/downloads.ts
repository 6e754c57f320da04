import type { SearchDetails } from '../../analysis/search/details.ts';
import { filterModels } from '../../analysis/search/parameters/select.ts';
import { chooseMeasure } from '../../analysis/search/state.ts';
import { stateQuerySchema } from '../../api/common.ts';
import { modelFilterSchema } from '../../api/search/models.ts';
import type { EntryRow } from '../../api/search/state.ts';
import { batchesOf, byteChunks } from '../../http/stream.ts';
import type { Entry } from '../../ledger/search/entries.ts';
import { parseEntry } from '../../ledger/stored.ts';
import { withModelTable } from '../../service/search/models/model-tables.ts';
import { readState } from '../../service/search/models/states.ts';
import type { ReadSearch } from '../../service/search/project.ts';
import { readShareFile } from '../../service/search/use-cases/share-files.ts';
import { CSV_TYPE, readDataFile, readTemplate } from '../../service/search/use-cases/write-data-file.ts';
import { listEntries } from '../../service/use-cases/read-log.ts';
import { csv, download } from '../downloads.ts';
import { queryOf, type Visit } from '../visit.tsx';
import { LOG_FIELDS, logRow, modelsTable } from './tables.ts';

export async function dataDownload(c: Visit, project: ReadSearch): Promise<Response> {
  return download(c, project, 'data.csv', CSV_TYPE, await readDataFile(project));
}

export async function templateDownload(c: Visit, project: ReadSearch): Promise<Response> {
  return download(c, project, 'template.csv', CSV_TYPE, await readTemplate(project));
}

export async function shareDownload(c: Visit, project: ReadSearch): Promise<Response> {
  return download(
    c,
    project,
    'share.txt',
    'text/plain; charset=utf-8',
    byteChunks(await readShareFile(project, queryOf(c, stateQuerySchema))),
  );
}

const filteredStateSchema = stateQuerySchema.extend(modelFilterSchema.shape);

export async function modelsDownload(c: Visit, project: ReadSearch): Promise<Response> {
  const query = queryOf(c, filteredStateSchema);
  const rows = await withModelTable(project, query, (table) => filterModels(table.rows, query));
  return csv(c, project, 'models.csv', modelsTable(rows));
}

export async function pathDownload(c: Visit, project: ReadSearch): Promise<Response> {
  const fields = ['models', 'name', 'team', 'entry', 'value', 'V', 'pValue'];
  return withModelTable(project, queryOf(c, stateQuerySchema), ({ path }) =>
    csv(c, project, 'path.csv', { fields, batches: batchesOf([...path]) }),
  );
}

export async function logDownload(c: Visit, project: ReadSearch): Promise<Response> {
  const measure = chooseMeasure(project.definition, queryOf(c, stateQuerySchema).measure);
  async function* batches() {
    for (let offset = 0; offset < project.size; offset += 200) {
      const { items } = await listEntries(project, { measure, offset, limit: 200 });
      yield (items as EntryRow[]).map((row) => logRow(parseEntry<Entry>(row.entry), row));
    }
  }
  return csv(c, project, 'log.csv', { fields: LOG_FIELDS, batches: batches() });
}

export async function reportDetails(project: ReadSearch): Promise<SearchDetails> {
  const details: SearchDetails = [];
  for (const measure of project.definition.measures) {
    const at = { measure, size: project.size };
    // The present table goes on growing while the archive is sent.
    const models = await withModelTable(project, at, ({ rows, path }) => ({ rows, path: [...path] }));
    details.push({ state: await readState(project, at), ...models });
  }
  return details;
}
