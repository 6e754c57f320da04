import type { Page } from '../src/api/common.ts';
import { VerificationError } from '../src/errors.ts';
import { utf8 } from '../src/log/bytes.ts';
import { projectPath, type Transport } from './transport.ts';

/** The bytes of a log's first `size` entries, fetched a page at a time. */
export async function* fetchEntries(http: Transport, slug: string, size: number): AsyncGenerator<Uint8Array> {
  for (let offset = 0; offset < size; ) {
    const query = { offset, limit: Math.min(500, size - offset) };
    const { items } = await http.json<Page<{ entry: string }>>({ path: projectPath(slug, 'entries'), query });
    if (items.length === 0)
      throw new VerificationError(`the server signed ${size} entries, but serves only ${offset}`);
    for (const row of items) yield utf8(row.entry);
    offset += items.length;
  }
}
