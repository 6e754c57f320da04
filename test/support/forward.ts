import { sql } from 'drizzle-orm';
import { afterAll, beforeAll, beforeEach, expect } from 'vitest';
import { TABLES } from '../../src/store/copy.ts';
import { TestServer, unique } from './server.ts';

export const START = Date.UTC(2030, 0, 1);
export const HOUR = 3_600_000;

/** Round t's deadline, in the schedules that `createForward` makes. */
export const deadlineOf = (round) => START + (round + 1) * HOUR;
export const periodOf = (round) => `r${round}`;

export function roundsFrom(first, count) {
  return Array.from({ length: count }, (_, k) => ({
    period: periodOf(first + k),
    deadline: new Date(deadlineOf(first + k)).toISOString(),
  }));
}

/** Gives a database a clock that stands still until it is set. Every server on that database then keeps it. */
export async function controlClock(db) {
  await db.execute(sql`create table if not exists test_clock as select now() as time`);
  await db.execute(
    sql`create or replace function ledger_clock() returns timestamptz language sql volatile as 'select time from test_clock'`,
  );
  const set = (ms) =>
    db.execute(sql`update test_clock set time = ${new Date(ms).toISOString()}::timestamptz`);
  await set(START);
  return { set, pass: (round) => set(deadlineOf(round) + 1) };
}

/** One server for a file, whose clock is `server.clock`. Each test starts at START. */
export function useClockedServer(options = {}) {
  const server = Object.assign(new TestServer({ settings: { teamRate: 0, anonymousRate: 0 }, ...options }), {
    clock: undefined as unknown as Awaited<ReturnType<typeof controlClock>>,
  });
  beforeAll(() => server.start());
  beforeEach(async () => {
    server.clock = await controlClock(server.ledger.db);
  });
  afterAll(() => server.stop());
  return server;
}

/** One team's calls to one project, over plain HTTP. Text is sent as a CSV file. */
export function callsOf(server, path, token = undefined) {
  const post = (route, body, headers = {}) =>
    server.call('POST', `${path}/${route}`, {
      token,
      body,
      headers: { ...(typeof body === 'string' && { 'content-type': 'text/csv' }), ...headers },
    });
  const get = (route) => server.call('GET', `${path}/${route}`, { token });
  /** The reply of a write that must succeed. */
  async function write(route, body) {
    const { status, json } = await post(route, body);
    if (status !== 201) throw new Error(`${route} answered ${status}: ${json.detail}`);
    return json;
  }
  /** The status and the cause of a write that must be refused, and must leave every table as it was. */
  async function refusal(route, body) {
    const rows = () => Promise.all(TABLES.map((table) => server.ledger.db.$count(table)));
    const before = await rows();
    const { status, json } = await post(route, body);
    expect(await rows()).toEqual(before);
    return `${status} ${json.detail}`;
  }
  return { post, get, write, refusal, state: async (query = '') => (await get(`state${query}`)).json };
}

/** A forward test, by default of one series by mae against 0, with so many hourly rounds and these entrants of its owner's. */
export async function createForward(
  server,
  { rounds = 0, entrants = [], ...settings } = {},
  team = undefined,
) {
  const owner = team ?? (await server.team());
  const defaults = { kind: 'forward', slug: unique('forward'), title: 'A forward test', benchmark: 0 };
  const scoring =
    settings.input === 'weight' ? { measure: 'mean', reach: 0.1 } : { input: 'forecast', measure: 'mae' };
  const body = { ...defaults, ...scoring, ...settings };
  const { status, json: created } = await server.call('POST', '/v1/projects', { token: owner.token, body });
  if (status !== 201) throw new Error(`the creation answered ${status}: ${created.detail}`);
  const path = `/v1/projects/${created.slug}`;
  const calls = callsOf(server, path, owner.token);
  if (rounds > 0) await calls.write('schedule', { rounds: roundsFrom(0, rounds) });
  for (const name of entrants) await calls.write('entrants', { name });

  /** A new team with a role in the project, and these entrants. */
  async function join(role, ...names) {
    const member = await server.team();
    await owner.client.setMember(created.slug, member.name, role);
    const theirs = callsOf(server, path, member.token);
    for (const name of names) await theirs.write('entrants', { name });
    return { ...member, ...theirs };
  }
  return { ...owner, ...calls, slug: created.slug, path, created, join, outsider: callsOf(server, path) };
}

/** Posts outcomes of one series from round `first` on, each just after its own deadline. Gives the last state. */
export async function observeInTurn(server, project, values, first = 0) {
  for (const [k, value] of values.entries()) {
    await server.clock.pass(first + k);
    await project.write('outcomes', { outcomes: [{ period: periodOf(first + k), values: [value] }] });
  }
  return project.state();
}
