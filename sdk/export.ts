import type { Page } from '../src/api/common.ts';
import { type CosignatureRow, everyCosignature } from '../src/api/witnesses.ts';
import { VerificationError } from '../src/errors.ts';
import { utf8 } from '../src/log/bytes.ts';
import { NotFoundError } from './errors.ts';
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

/** A server from before witnesses has no such route, and so none. */
export function fetchCosignatures(http: Transport, slug: string, size: number): AsyncGenerator<string> {
  return everyCosignature(size, (query) =>
    http.json<Page<CosignatureRow>>({ path: projectPath(slug, 'cosignatures'), query }).catch((error) => {
      if (error instanceof NotFoundError && query.from === 0) return { items: [], total: 0, next: null };
      throw error;
    }),
  );
}
