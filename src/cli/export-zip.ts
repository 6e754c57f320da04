import { posix } from 'node:path';
import { openPromise, type ZipFile } from 'yauzl';
import type { ExportReader } from '../../sdk/verify/files.ts';
import { InputError, LimitError, VerificationError } from '../errors.ts';
import { EXPORT_FILES } from '../ledger/export-layout.ts';
import { LIMITS } from '../ledger/limits.ts';
import { count, quote, quoteSome } from '../wording.ts';
import { causeOf } from './files.ts';

/** A zip may unpack to this many times its own size, and a little more. An export's digests keep it far below that. */
const MOST_GROWTH = 100;
const SPARE_BYTES = 64 * 2 ** 20;
/** The most that is held at once: one blob, or one line of a list. */
const LARGEST_PIECE = 2 * LIMITS.bodyBytes;
const UNPACK = 'If you trust it, unpack it and verify the folder';
const STORED = 0;
const DEFLATED = 8;

/** All that is kept of each file, since there may be millions. */
interface Place {
  relativeOffsetOfLocalHeader: number;
  compressedSize: number;
  uncompressedSize: number;
  compressionMethod: number;
  isEncrypted: boolean;
}

const megabytes = (bytes: number) => `${count(Math.ceil(bytes / 2 ** 20))} MiB`;

async function listFiles(zip: ZipFile): Promise<Map<string, Place>> {
  const places = new Map<string, Place>();
  const seen = new Set<string>();
  let unpacked = 0;
  for await (const entry of zip.eachEntry()) {
    const name = posix.normalize(entry.fileName);
    if (name.endsWith('/')) continue;
    // On many disks one of the two would overwrite the other, and a reader would see a file that was not checked.
    const folded = name.normalize().toLowerCase();
    if (seen.has(folded)) throw new InputError(`it has two files named ${quote(name)}`);
    seen.add(folded);
    const { relativeOffsetOfLocalHeader, compressedSize, uncompressedSize, compressionMethod } = entry;
    unpacked += uncompressedSize;
    if (unpacked > MOST_GROWTH * zip.fileSize + SPARE_BYTES)
      throw new LimitError(
        `it would unpack to ${megabytes(unpacked)} or more, which is over ${MOST_GROWTH} times its size. ${UNPACK}`,
      );
    const isEncrypted = entry.isEncrypted();
    places.set(name, {
      relativeOffsetOfLocalHeader,
      compressedSize,
      uncompressedSize,
      compressionMethod,
      isEncrypted,
    });
  }
  return places;
}

/** The folder that holds the export, which may lie anywhere among the other files of a replication package. */
function rootOf(places: ReadonlyMap<string, Place>): string {
  const roots = [...places.keys()]
    .filter((name) => posix.basename(name) === EXPORT_FILES.checkpoint)
    .map((name) => posix.dirname(name))
    .filter((folder) => places.has(posix.join(folder, EXPORT_FILES.entries)));
  if (roots.length === 0)
    throw new InputError(
      `it holds no export: no folder in it has the files ${EXPORT_FILES.checkpoint} and ${EXPORT_FILES.entries}`,
    );
  if (roots.length > 1)
    throw new InputError(
      `it holds ${count(roots.length, 'export')}, in ${quoteSome(roots, 5)}. Unpack it, and verify each folder`,
    );
  return roots[0];
}

async function* contentOf(zip: ZipFile, path: string, place: Place): AsyncGenerator<Uint8Array> {
  const { compressedSize, uncompressedSize, compressionMethod } = place;
  if (place.isEncrypted) throw new InputError(`it is encrypted. ${UNPACK}`);
  if (compressionMethod !== STORED && compressionMethod !== DEFLATED)
    throw new InputError(
      `it is compressed by method ${compressionMethod}, and only deflate can be read. ${UNPACK}`,
    );
  const isList = path === EXPORT_FILES.leaves || path.endsWith('.jsonl');
  if (!isList && uncompressedSize > LARGEST_PIECE)
    throw new LimitError(`it is larger than ${megabytes(LARGEST_PIECE)}. ${UNPACK}`);
  const { fileDataStart } = await zip.readLocalFileHeaderPromise(place as never, { minimal: true });
  // The stream fails as soon as it gives more bytes than the directory states.
  const stream = await new Promise<AsyncIterable<Buffer>>((resolve, reject) =>
    zip.openReadStreamLowLevel(
      fileDataStart,
      compressedSize,
      0,
      compressedSize,
      compressionMethod === DEFLATED,
      uncompressedSize,
      (error, opened) => (error ? reject(error) : resolve(opened)),
    ),
  );
  let line = 0;
  for await (const chunk of stream) {
    const end = isList ? chunk.lastIndexOf(10) : -1;
    line = end < 0 ? line + chunk.length : chunk.length - end;
    if (line > LARGEST_PIECE) throw new LimitError(`it has a line longer than ${megabytes(LARGEST_PIECE)}`);
    // A copy, because doubles must be aligned and a stream's buffers need not be.
    yield new Uint8Array(chunk);
  }
}

/** The zip library's terse refusals, in a user's words. */
function whyRefused(error: unknown): string {
  return causeOf(error)
    .replace(
      /^(absolute path|invalid relative path): (.*)$/s,
      (_, __, name) => `the path ${quote(name)} leads out of it`,
    )
    .replace(
      /^End of central directory record signature not found.*/s,
      'it is cut short, or is not a zip file',
    )
    .replace(/^too many bytes in the stream.*/s, 'it unpacks to more bytes than the zip states');
}

/** Lends `use` the export in a zip file. Nothing is unpacked to disk. */
export async function withZip<Result>(
  file: string,
  use: (read: ExportReader) => Promise<Result>,
): Promise<Result> {
  const refuse = (error: unknown): never => {
    throw new InputError(`cannot read ${file}: ${whyRefused(error)}`);
  };
  const zip = await openPromise(file, { autoClose: false }).catch(refuse);
  try {
    const { places, root } = await listFiles(zip)
      .then((places) => ({ places, root: rootOf(places) }))
      .catch(refuse);
    return await use(async function* (path) {
      const place = places.get(posix.join(root, path));
      if (!place) throw Object.assign(new Error(`${file} has no ${path}`), { code: 'ENOENT' });
      try {
        yield* contentOf(zip, path, place);
      } catch (cause) {
        throw new VerificationError(`cannot read ${path} in the zip: ${whyRefused(cause)}`, { cause });
      }
    });
  } finally {
    zip.close();
  }
}
