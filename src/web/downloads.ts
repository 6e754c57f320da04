import { Zip, ZipPassThrough } from 'fflate';
import Papa from 'papaparse';
import { formatReceipt } from '../../sdk/receipts.ts';
import { parameterOf, parametersOf } from '../analysis/search/parameters/catalogue.ts';
import { filterModels } from '../analysis/search/parameters/select.ts';
import { chooseMeasure } from '../analysis/search/state.ts';
import { stateQuerySchema } from '../api/common.ts';
import { modelFilterSchema } from '../api/search/models.ts';
import { batchesOf, byteChunks, type Chunks, streamOf } from '../http/stream.ts';
import { type ExportFile, exportFiles } from '../ledger/export-layout.ts';
import { parseEntry } from '../ledger/stored.ts';
import { concat, utf8 } from '../log/bytes.ts';
import type { OpenProject } from '../service/auth/open-project.ts';
import { sizeAsked } from '../service/log/entries.ts';
import { withModelTable } from '../service/search/models/model-tables.ts';
import { readShareFile } from '../service/search/use-cases/write-share-file.ts';
import { entryBytes, listEntries, logSource } from '../service/use-cases/read-log.ts';
import { readReceipt } from '../service/use-cases/read-proofs.ts';
import { FORMULA } from '../tables/formulas.ts';
import { describeEntry, remarkOf } from './search/entry-words.ts';
import { entryQuerySchema } from './search/pages/entry.tsx';
import { projectOf, queryOf, type Visit } from './visit.tsx';

/** A slug and our own words are all that go into the header. */
export function download(
  c: Visit,
  { slug }: OpenProject,
  name: string,
  type: string,
  body: string | Chunks,
): Response {
  const headers = { 'content-type': type, 'content-disposition': `attachment; filename="${slug}-${name}"` };
  return typeof body === 'string' ? c.body(body, 200, headers) : c.body(streamOf(body), 200, headers);
}

/** Text that a spreadsheet would run as a formula gets an apostrophe. Numbers stay numbers. */
export function csv(
  c: Visit,
  project: OpenProject,
  name: string,
  fields: string[],
  batches: AsyncIterable<object[]> | Iterable<object[]>,
): Response {
  async function* text() {
    const format = { header: false, escapeFormulae: FORMULA };
    yield `\uFEFF${Papa.unparse([fields])}\r\n`;
    for await (const data of batches) yield `${Papa.unparse({ fields, data }, format)}\r\n`;
  }
  return download(c, project, name, 'text/csv; charset=utf-8', text());
}

/** Past these, a plain zip file's fields would wrap round. */
const ZIP_FILES = 65_000;
const ZIP_BYTES = 4e9;

async function* zipped(folder: string, files: AsyncIterable<ExportFile>): AsyncGenerator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    ready.push(chunk);
  });
  let [count, bytes] = [0, 0];
  for await (const { path, content } of files) {
    count++;
    const file = new ZipPassThrough(`${folder}/${path}`);
    zip.add(file);
    for await (const chunk of content) {
      bytes += chunk.length;
      if (count > ZIP_FILES || bytes > ZIP_BYTES)
        throw new Error('the export is too large for a zip file; the export command has no limit');
      file.push(chunk);
      yield* ready.splice(0);
    }
    file.push(new Uint8Array(), true);
  }
  zip.end();
  yield* ready;
}

export async function exportDownload(c: Visit): Promise<Response> {
  const project = await projectOf(c);
  return download(
    c,
    project,
    'export.zip',
    'application/zip',
    zipped(project.slug, exportFiles(await logSource(project))),
  );
}

export async function entriesDownload(c: Visit): Promise<Response> {
  const project = await projectOf(c);
  const size = sizeAsked(project, queryOf(c, stateQuerySchema).size);
  async function* lines() {
    for await (const bytes of entryBytes(project, size)) yield concat([bytes, utf8('\n')]);
  }
  return download(c, project, 'entries.jsonl', 'application/jsonl', lines());
}

export async function shareDownload(c: Visit): Promise<Response> {
  const project = await projectOf(c);
  return download(
    c,
    project,
    'share.txt',
    'text/plain; charset=utf-8',
    byteChunks(await readShareFile(project, queryOf(c, stateQuerySchema))),
  );
}

export async function receiptDownload(c: Visit): Promise<Response> {
  const project = await projectOf(c);
  const { index } = queryOf(c, entryQuerySchema);
  return download(
    c,
    project,
    `${index}.tlog-proof`,
    'text/plain; charset=utf-8',
    formatReceipt(await readReceipt(project, index, index + 1)),
  );
}

const filteredStateSchema = stateQuerySchema.extend(modelFilterSchema.shape);
/** The commonest parameters get a column each. The column `params` holds them all. */
const PARAMETER_COLUMNS = 100;

export async function modelsDownload(c: Visit): Promise<Response> {
  const project = await projectOf(c);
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

export async function pathDownload(c: Visit): Promise<Response> {
  const project = await projectOf(c);
  const fields = ['models', 'name', 'team', 'entry', 'value', 'V', 'pValue'];
  return withModelTable(project, queryOf(c, stateQuerySchema), ({ path }) =>
    csv(c, project, 'path.csv', fields, batchesOf([...path])),
  );
}

export async function logDownload(c: Visit): Promise<Response> {
  const project = await projectOf(c);
  const measure = chooseMeasure(project.definition, queryOf(c, stateQuerySchema).measure);
  async function* batches() {
    for (let offset = 0; offset < project.size; offset += 200) {
      const { items } = await listEntries(project, { measure, offset, limit: 200 });
      yield items.map(({ entry: text, after, ...row }) => {
        const entry = parseEntry(text);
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
