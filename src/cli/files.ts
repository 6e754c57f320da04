import { createReadStream, readSync, rmSync } from 'node:fs';
import { mkdir, open, readFile, rename, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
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

/** Runs `work`, and takes `path` away when it ends, even if the command is interrupted. */
export async function withScratch<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
  const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];
  function tidy(): void {
    for (const signal of SIGNALS) process.off(signal, stop);
    rmSync(path, { recursive: true, force: true, maxRetries: 3 });
  }
  function stop(signal: NodeJS.Signals): void {
    tidy();
    process.kill(process.pid, signal);
  }
  for (const signal of SIGNALS) process.on(signal, stop);
  try {
    return await work();
  } finally {
    tidy();
  }
}

/** Writes beside the file and renames, so that one that broke off never passes for a whole one. */
export async function writeWhole(
  path: string,
  content: AsyncIterable<Uint8Array> | Uint8Array[],
): Promise<void> {
  const draft = `${path}.partial-${process.pid}`;
  try {
    await mkdir(dirname(path), { recursive: true });
    await withScratch(draft, async () => {
      await writeFile(draft, content, { flush: true });
      await rename(draft, path);
    });
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
    throw new InputError(`cannot write ${path}: ${causeOf(error)}`);
  }
}

/** By its first bytes or its name. A pipe is never one, since looking would use it up. */
export async function isZip(path: string): Promise<boolean> {
  if (!(await stat(path).catch(() => undefined))?.isFile()) return false;
  const start = await buffer(createReadStream(path, { end: 1 })).catch(() => '');
  return String(start) === 'PK' || /\.zip$/i.test(path);
}
