import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { afterAll, vi } from 'vitest';
import { runProgram } from '../../src/cli/program.ts';
import { compiled } from './compile.ts';

// The fault suite kills the package that users run.
export const MAIN = process.env.TEST_BUILT
  ? fileURLToPath(new URL('../../dist/src/cli/main.js', import.meta.url))
  : compiled('src/cli/main.ts');

/** Runs the command line in this process, and collects what it prints. */
export async function run(args, env = {}) {
  const printed = { stdout: '', stderr: '' };
  const spies = Object.keys(printed).map((stream) =>
    vi.spyOn(process[stream], 'write').mockImplementation((text) => {
      printed[stream] += text;
      return true;
    }),
  );
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  try {
    const status = await runProgram(args.map(String));
    return { status, ...printed };
  } finally {
    for (const spy of spies) spy.mockRestore();
    vi.unstubAllEnvs();
  }
}

/** Starts `serve` in a process of its own, and waits until it listens. */
export async function spawnServer({ dataFolder, databaseUrl = '' }, { port = 0, env = {} } = {}) {
  const child = spawn(process.execPath, [MAIN, 'serve', '--port', String(port), '--data', dataFolder], {
    env: { ...process.env, DATABASE_URL: databaseUrl, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const exited = once(child, 'close');
  const lines: string[] = [];
  child.stderr.on('data', (chunk) => lines.push(String(chunk)));
  const url = await new Promise<string>((resolve, reject) => {
    createInterface(child.stdout).on('line', (line) => {
      lines.push(line);
      if (line.includes('"listening"')) resolve(JSON.parse(line).url);
    });
    exited.then(() => reject(new Error(`the server exited:\n${lines.join('\n')}`)));
  });
  const stop = async (signal: NodeJS.Signals = 'SIGTERM') => {
    child.kill(signal);
    return (await exited)[0];
  };
  return { url, lines, stop, pid: child.pid };
}

/** A scratch folder for one test file. Returns a function that gives a path in it, and writes a file there if asked. */
export function useScratch() {
  const folder = mkdtempSync(join(tmpdir(), 'ledger-scratch-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (name, content = undefined) => {
    if (content !== undefined) writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
}
