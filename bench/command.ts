import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { COMMAND, peakMemoryIn } from './harness.ts';

/** Polling would miss a peak at the very end, so the process passes on its own status as it leaves. */
const TELL_STATUS = `data:text/javascript,import fs from "node:fs";
  const path = "/proc/self/status";
  process.on("exit", () => fs.existsSync(path) && fs.writeSync(3, fs.readFileSync(path)));`;

export interface Ran {
  seconds: number;
  /** Peak resident size. */
  megabytes: number;
  output: string;
}

/** Runs the built command, from the start of its process to the end. */
export async function runCommand(...args: (string | number)[]): Promise<Ran> {
  const start = performance.now();
  const child = spawn(process.execPath, ['--import', TELL_STATUS, COMMAND, ...args.map(String)], {
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  const [[status], output, errors, told] = await Promise.all([
    once(child, 'exit'),
    ...[1, 2, 3].map((k) => text(child.stdio[k] as Readable)),
  ]);
  if (status !== 0) throw new Error(`${args.join(' ')} failed: ${errors}`);
  return { seconds: (performance.now() - start) / 1000, megabytes: peakMemoryIn(told), output };
}

export async function withFolder(work: (folder: string) => Promise<void>): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), 'ledger-bench-'));
  await work(folder).finally(() => rm(folder, { recursive: true }));
}
