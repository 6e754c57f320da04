import { digestOf } from '../src/ledger/blob.ts';
import { concat, utf8 } from '../src/log/bytes.ts';

export interface TableFile {
  file: Uint8Array;
  /** Helps to tell the format. */
  fileName?: string;
}

/** A file and its options as a multipart form. The same ones give the same bytes, which an idempotency key needs. */
export function fileForm({ file, fileName = 'table', ...options }: TableFile): {
  bytes: Uint8Array;
  mediaType: string;
} {
  // No file can hold its own digest.
  const boundary = digestOf(file);
  const part = (name: string) => `--${boundary}\r\nContent-Disposition: form-data; name="${name}"`;
  const head =
    `${part('options')}\r\n\r\n${JSON.stringify(options)}\r\n` +
    `${part('file')}; filename="${fileName.replace(/["\\\p{Cc}]/gu, '_')}"\r\n\r\n`;
  return {
    bytes: concat([utf8(head), file, utf8(`\r\n--${boundary}--\r\n`)]),
    mediaType: `multipart/form-data; boundary=${boundary}`,
  };
}
