import { VerificationError } from '../../src/errors.ts';
import { concat } from '../../src/log/bytes.ts';

/** Gives a file of an export, whole or as a stream, by its path inside the export. */
export type ExportReader = (path: string) => Uint8Array | Promise<Uint8Array> | AsyncIterable<Uint8Array>;

async function* chunksOf(read: ExportReader, path: string): AsyncGenerator<Uint8Array> {
  try {
    const content = await read(path);
    if (content instanceof Uint8Array) yield content;
    else yield* content;
  } catch (cause) {
    // A reader that knows the cause has said it.
    if (cause instanceof VerificationError) throw cause;
    throw new VerificationError(`the export's file ${path} is missing or unreadable`, { cause });
  }
}

export async function readWhole(read: ExportReader, path: string): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of chunksOf(read, path)) chunks.push(chunk);
  return chunks.length === 1 ? chunks[0] : concat(chunks);
}

/** Lines without their newline, which every one of them must have. */
export async function* readLines(read: ExportReader, path: string): AsyncGenerator<Uint8Array> {
  let pending: Uint8Array[] = [];
  for await (const chunk of chunksOf(read, path)) {
    let start = 0;
    for (let end = chunk.indexOf(10); end >= 0; end = chunk.indexOf(10, start)) {
      yield concat([...pending, chunk.subarray(start, end)]);
      pending = [];
      start = end + 1;
    }
    if (start < chunk.length) pending.push(chunk.subarray(start));
  }
  if (pending.length > 0) throw new VerificationError(`${path} ends in the middle of a line`);
}
