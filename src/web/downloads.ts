import { z } from 'zod';
import { formatReceipt } from '../../sdk/receipts.ts';
import { indexSchema, stateQuerySchema } from '../api/common.ts';
import { type Chunks, streamOf } from '../http/stream.ts';
import { concat, utf8 } from '../log/bytes.ts';
import type { OpenProject } from '../service/auth/open-project.ts';
import { sizeAsked } from '../service/log/entries.ts';
import { readReceipt } from '../service/log/proofs.ts';
import { entryBytes } from '../service/use-cases/read-log.ts';
import { type CsvTable, csvText } from './csv.ts';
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

export function csv(c: Visit, project: OpenProject, name: string, table: CsvTable): Response {
  return download(c, project, name, 'text/csv; charset=utf-8', csvText(table));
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
