import { pino } from 'pino';
import { afterAll, beforeAll } from 'vitest';
import { LedgerClient } from '../../sdk/index.ts';
import { type RunningServer, startServer } from '../../src/server/server.ts';
import { freshHome } from './database.ts';

export const ADMIN = 'admin-token-for-tests';

let serial = 0;
export const unique = (prefix) => `${prefix}-${++serial}`;

/** A real server on loopback. */
export class TestServer {
  home;
  running!: RunningServer;
  logs: string[] = [];
  options;

  constructor(options = {}) {
    this.options = options;
  }

  get url() {
    return this.running.url;
  }

  get ledger() {
    return this.running.ledger;
  }

  async start(port = 0) {
    this.home ??= await freshHome();
    const log = pino({}, { write: (line) => this.logs.push(line) });
    const { dataFolder, databaseUrl } = this.home;
    this.running = await startServer({
      dataFolder,
      databaseUrl,
      host: '127.0.0.1',
      port,
      adminToken: ADMIN,
      log,
      ...this.options,
    });
    return this;
  }

  async restart() {
    const { port } = new URL(this.url);
    await this.running.close();
    await this.start(Number(port));
  }

  async stop() {
    await this.running?.close();
    await this.home?.drop();
  }

  /** Objects go as JSON; strings and bytes go as they are. */
  async call(method, path, { token = undefined, body = undefined, headers = {} } = {}) {
    const raw = body === undefined || typeof body === 'string' || body instanceof Uint8Array;
    const response = await fetch(this.url + path, {
      method,
      body: raw ? body : JSON.stringify(body),
      headers: {
        ...(token && { authorization: `Bearer ${token}` }),
        ...(!raw && { 'content-type': 'application/json' }),
        ...headers,
      },
    });
    const bytes = new Uint8Array(await response.arrayBuffer());
    const text = new TextDecoder().decode(bytes);
    const json = /json/.test(response.headers.get('content-type') ?? '') ? JSON.parse(text) : undefined;
    return { status: response.status, headers: response.headers, bytes, text, json };
  }

  client(token = '', options = {}) {
    return new LedgerClient({ url: this.url, token, ...options });
  }

  async team(name = unique('team')) {
    const { token } = await this.client(ADMIN).createTeam(name);
    return { name, token, client: this.client(token) };
  }

  /** A new team, and a small project that it owns. */
  async project(settings = {}, team = undefined) {
    const owner = team ?? (await this.team());
    const slug = unique('project');
    const defaults = { slug, title: 'A search', input: 'performance', B: 100, seed: 'tests' };
    const sized = ['T', 'benchmark', 'target', 'periods'].some((field) => field in settings);
    const created = await owner.client.createProject({ ...defaults, ...(!sized && { T: 24 }), ...settings });
    return { ...owner, slug: created.slug, path: `/v1/projects/${created.slug}`, created };
  }
}

/** One server for all the tests of a file. */
export function useServer(options = {}) {
  const server = new TestServer(options);
  beforeAll(() => server.start());
  afterAll(() => server.stop());
  return server;
}

// With the rate limits on, one file's requests would count against the next file's.
const shared = new TestServer({ settings: { teamRate: 0, anonymousRate: 0 } });

/**
 * One server for all the files that a process runs in turn, which spares each of them a start. It suits a file that
 * looks only at the teams and projects that it makes, and leaves the server itself alone.
 */
export function useSharedServer() {
  // It is never stopped, so its files lie in the run's own folder, and only a throwaway cluster may hold its database.
  if (process.env.TEST_DATABASE_URL && !process.env.TEST_POSTGRES_DATA) return useServer(shared.options);
  beforeAll(async () => {
    shared.home ??= await freshHome(process.env.TEST_COMPILED);
    if (!shared.running) await shared.start();
  });
  return shared;
}
