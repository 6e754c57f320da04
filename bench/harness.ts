import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import postgres from 'postgres';
import { LedgerClient } from '../sdk/index.ts';

/** The built command, as users run it. */
export const COMMAND: string = fileURLToPath(new URL('../dist/src/cli/main.js', import.meta.url));
export const ADMIN = 'bench';
const CLUSTER = process.env.TEST_DATABASE_URL;

export type DatabaseKind = 'PostgreSQL' | 'PGlite';

export interface Bench {
  url: string;
  token: string;
  client: LedgerClient;
  folder: string;
  /** The most memory that the server has held, in MB. */
  peakMemory(): Promise<number>;
  /** Stops the server, and starts another at the same address. */
  restart(): Promise<void>;
  /** On PostgreSQL only. */
  runSql(command: string): Promise<void>;
}

async function administer(command: string, address = CLUSTER ?? ''): Promise<void> {
  const connection = postgres(address, { max: 1, onnotice: () => {} });
  await connection.unsafe(command).finally(() => connection.end());
}

/** In MB, from Linux's own account of a process; NaN elsewhere. */
export function peakMemoryIn(status: string): number {
  return (1024 * Number(/VmHWM:\s*(\d+)/.exec(status)?.[1])) / 1e6;
}

function serve(data: string, port: number, env: NodeJS.ProcessEnv) {
  const server = spawn(process.execPath, [COMMAND, 'serve', '--port', String(port), '--data', data], {
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(server, 'exit');
  async function address(): Promise<string> {
    let url = '';
    for await (const line of createInterface(server.stdout)) {
      url = JSON.parse(line).url;
      if (url) break;
    }
    server.stdout.resume();
    return url;
  }
  const stop = () => {
    server.kill();
    return exited;
  };
  return { pid: server.pid, listening: address(), stop };
}

/** Runs `work` against a server in a process of its own, on a new database. */
export async function withServer(kind: DatabaseKind, work: (bench: Bench) => Promise<void>): Promise<void> {
  if (kind === 'PostgreSQL' && !CLUSTER)
    return console.log('Not measured on PostgreSQL: run `.ci/with-postgres npm run bench`.');
  const folder = await mkdtemp(join(tmpdir(), 'ledger-bench-'));
  const database = kind === 'PostgreSQL' ? `bench_${randomBytes(6).toString('hex')}` : undefined;
  if (database) await administer(`create database ${database}`);
  const address = database ? Object.assign(new URL(CLUSTER ?? ''), { pathname: database }).href : '';
  const env = {
    ...process.env,
    DATABASE_URL: address,
    LEDGER_ADMIN_TOKEN: ADMIN,
    LEDGER_SIGNING_KEY: '',
    LEDGER_LOG_LEVEL: 'info',
  };
  let server = serve(join(folder, 'data'), 0, env);
  try {
    const url = await server.listening;
    const { token } = await new LedgerClient({ url, token: ADMIN }).createTeam('bench');
    await work({
      url,
      token,
      client: new LedgerClient({ url, token }),
      folder,
      peakMemory: async () =>
        peakMemoryIn(await readFile(`/proc/${server.pid}/status`, 'utf8').catch(() => '')),
      async restart() {
        await server.stop();
        server = serve(join(folder, 'data'), Number(new URL(url).port), env);
        await server.listening;
      },
      runSql: (command) => administer(command, address),
    });
  } finally {
    await server.stop();
    await rm(folder, { recursive: true });
    if (database) await administer(`drop database ${database} with (force)`);
  }
}
