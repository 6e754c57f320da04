import { Zip, ZipPassThrough } from 'fflate';
import Papa from 'papaparse';
import { z } from 'zod';
import { formatReceipt } from '../../sdk/receipts.ts';
import { indexSchema, stateQuerySchema } from '../api/common.ts';
import { type Chunks, streamOf } from '../http/stream.ts';
import { type ExportFile, exportFiles } from '../ledger/export-layout.ts';
import { concat, utf8 } from '../log/bytes.ts';
import type { OpenProject } from '../service/auth/open-project.ts';
import { sizeAsked } from '../service/log/entries.ts';
import { readReceipt } from '../service/log/proofs.ts';
import { entryBytes, logSource } from '../service/use-cases/read-log.ts';
import { FORMULA } from '../tables/formulas.ts';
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

export const entryQuerySchema = z.object({ index: indexSchema, measure: stateQuerySchema.shape.measure });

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
