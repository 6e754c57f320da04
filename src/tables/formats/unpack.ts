import { LimitError } from '../../errors.ts';
import { bytesIn, type Source, sourceOf, startOf } from '../source.ts';
import { startsWith } from './sniff.ts';

/** The content of a file, decompressed if need be. The limit applies to what comes out. */
export async function unpack(
  file: Uint8Array | Source,
  maxBytes: number,
): Promise<{ content: Uint8Array | Source; compression?: 'gzip' }> {
  const source = sourceOf(file);
  if (source.size > maxBytes) throw new LimitError(`The file is larger than the limit of ${maxBytes} bytes.`);
  if (!startsWith(startOf(source, 2), '\x1f\x8b')) return { content: file };
  const { gunzip } = await import('./gzip.ts');
  return { content: gunzip(bytesIn(file), maxBytes), compression: 'gzip' };
}
