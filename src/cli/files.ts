import { readSync } from 'node:fs';
import { open, readFile, stat } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import type { z } from 'zod';
import { InputError } from '../errors.ts';
import { conform, parseJson } from '../ledger/json.ts';
import type { Source } from '../tables/source.ts';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

export function causeOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

/** `-` is standard input. */
export async function readInput(path: string): Promise<Uint8Array> {
  try {
    return await (path === '-' ? buffer(process.stdin) : readFile(path));
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${causeOf(error)}`);
  }
}

/** Lends `use` a file to read in pieces. What is not an ordinary file, such as a pipe, is read whole. */
export async function withInput<Result>(
  path: string,
  use: (file: Uint8Array | Source) => Promise<Result>,
): Promise<Result> {
  const stats = path === '-' ? undefined : await stat(path).catch(() => undefined);
  const handle = stats?.isFile() && stats.size > 0 && (await open(path).catch(() => undefined));
  if (!stats || !handle) return use(await readInput(path));
  const { fd } = handle;
  function read(target: Uint8Array, position: number): void {
    for (let done = 0; done < target.length; ) {
      const count = readSync(fd, target, done, target.length - done, position + done);
      if (count === 0) throw new InputError(`cannot read ${path}: it shrank while it was being read`);
      done += count;
    }
  }
  return use({ size: stats.size, read }).finally(() => handle.close());
}

export async function readJsonFile<Schema extends z.ZodType>(
  path: string,
  schema: Schema,
): Promise<z.output<Schema>> {
  return conform(schema, parseJson(await readInput(path), path), path);
}
