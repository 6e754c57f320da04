import { parameterOf, parametersOf } from '../../analysis/search/parameters/catalogue.ts';
import { filterModels } from '../../analysis/search/parameters/select.ts';
import { chooseMeasure } from '../../analysis/search/state.ts';
import { stateQuerySchema } from '../../api/common.ts';
import { modelFilterSchema } from '../../api/search/models.ts';
import type { EntryRow } from '../../api/search/state.ts';
import { batchesOf, byteChunks } from '../../http/stream.ts';
import type { Entry } from '../../ledger/search/entries.ts';
import { parseEntry } from '../../ledger/stored.ts';
import { withModelTable } from '../../service/search/models/model-tables.ts';
import type { ReadSearch } from '../../service/search/project.ts';
import { readShareFile } from '../../service/search/use-cases/share-files.ts';
import { CSV_TYPE, readDataFile, readTemplate } from '../../service/search/use-cases/write-data-file.ts';
import { listEntries } from '../../service/use-cases/read-log.ts';
import { csv, download } from '../downloads.ts';
import { queryOf, type Visit } from '../visit.tsx';
import { describeEntry, remarkOf } from './words.ts';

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

/** The commonest parameters get a column each. The column `params` holds them all. */
const PARAMETER_COLUMNS = 100;

export async function modelsDownload(c: Visit, project: ReadSearch): Promise<Response> {
  const fields = [
    'number',
    'name',
    'team',
    'entry',
    'value',
    'advantage',
    't',
    'naivePValue',
    'adjustedPValue',
    'params',
  ];
  const query = queryOf(c, filteredStateSchema);
  const rows = await withModelTable(project, query, (table) => filterModels(table.rows, query));
  const names = parametersOf(rows)
    .slice(0, PARAMETER_COLUMNS)
    .map(({ name }) => name);
  // The prefix keeps a user's name from repeating one of ours, or from starting a formula.
  const column = (name: string) => `params.${name}`;
  function* batches() {
    for (const batch of batchesOf(rows)) {
      yield batch.map((row) => ({
        ...row,
        params: row.params && JSON.stringify(row.params),
        ...Object.fromEntries(names.map((name) => [column(name), parameterOf(row, name)])),
      }));
    }
  }
  return csv(c, project, 'models.csv', [...fields, ...names.map(column)], batches());
}

export async function pathDownload(c: Visit, project: ReadSearch): Promise<Response> {
  const fields = ['models', 'name', 'team', 'entry', 'value', 'V', 'pValue'];
  return withModelTable(project, queryOf(c, stateQuerySchema), ({ path }) =>
    csv(c, project, 'path.csv', fields, batchesOf([...path])),
  );
}

export async function logDownload(c: Visit, project: ReadSearch): Promise<Response> {
  const measure = chooseMeasure(project.definition, queryOf(c, stateQuerySchema).measure);
  async function* batches() {
    for (let offset = 0; offset < project.size; offset += 200) {
      const { items } = await listEntries(project, { measure, offset, limit: 200 });
      yield (items as EntryRow[]).map(({ entry: text, after, ...row }) => {
        const entry = parseEntry<Entry>(text);
        const views = {
          pValueIncludingWithdrawn: (after.includingWithdrawn ?? after).pValue,
          pValueVerifiedOnly: (after.verifiedOnly ?? after).pValue,
        };
        return { ...row, ...after, ...views, what: describeEntry(entry), remark: remarkOf(entry) };
      });
    }
  }
  const fields = [
    'index',
    'time',
    'team',
    'type',
    'what',
    'status',
    'remark',
    'measure',
    'models',
    'pValue',
    'pValueIncludingWithdrawn',
    'pValueVerifiedOnly',
  ];
  return csv(c, project, 'log.csv', fields, batches());
}
