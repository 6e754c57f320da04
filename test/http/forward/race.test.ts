import { EventEmitter, once } from 'node:events';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { underLock } from '../../../src/service/write/commit.ts';
import { exportOf, verifyFiles } from '../../support/exports.ts';
import { callsOf, createForward, deadlineOf, periodOf, useClockedServer } from '../../support/forward.ts';
import { TestServer } from '../../support/server.ts';

const server = useClockedServer();

/** Holds a project's queue of commits until the function that it gives is called. */
function holdCommits(slug) {
  const gate = new EventEmitter();
  const opened = once(gate, 'open');
  void server.ledger.appends.run(slug, () => opened);
  return () => gate.emit('open');
}

async function whileQueued(slug, send, meanwhile) {
  const release = holdCommits(slug);
  const queued = vi.spyOn(server.ledger.appends, 'run');
  const reply = send();
  await expect.poll(() => queued.mock.calls.length, { timeout: 20_000 }).toBe(1);
  queued.mockRestore();
  await meanwhile();
  release();
  return reply;
}

test('a prediction that arrives in time but commits late is refused, is not moved on, and leaves no trace', async () => {
  const project = await createForward(server, { rounds: 2, entrants: ['a'] });
  const send = () => project.refusal('predictions', { predictions: { a: [1] } });
  expect(await whileQueued(project.slug, send, () => server.clock.pass(0))).toMatch(
    /^409 period "r0": its deadline/,
  );
  expect((await project.get('rounds')).json.items.map(({ sent }) => sent)).toEqual([0, 0]);
});

test('a replacement that commits after a deadline leaves that round in place', async () => {
  const project = await createForward(server, { rounds: 3 });
  const send = () => project.write('schedule', { rounds: [], replace: true });
  const { state } = await whileQueued(project.slug, send, () => server.clock.pass(0));
  expect(state.rounds.scheduled).toBe(1);
});

/** Entrants send all the time while the clock passes each deadline, and the owner posts the outcome at once through every server. */
async function race(servers) {
  const ROUNDS = 6;
  const project = await createForward(server, { rounds: ROUNDS });
  const teams = [];
  for (const k of [0, 1, 2, 3]) {
    const { token } = await project.join('contributor', `e${k}`);
    teams.push({ name: `e${k}`, total: 0, ...callsOf(servers[k % servers.length], project.path, token) });
  }
  let [value, receipts] = [0, 0];
  for (let t = 0; t < ROUNDS; t++) {
    await server.clock.set(deadlineOf(t));
    const goal = receipts + 3 + t;
    const progress = new EventEmitter();
    const underWay = once(progress, 'goal');
    const sending = teams.map(async (team) => {
      for (let last = 0; ; ) {
        const sent = ++value;
        const { status, json } = await team.post('predictions', {
          period: periodOf(t),
          predictions: { [team.name]: [sent] },
        });
        if (status !== 201) {
          expect([status, json.code]).toEqual([409, 'too-late']);
          // Against a benchmark of 0 and a far higher outcome, a forecast's advantage is the forecast itself.
          team.total += last;
          return;
        }
        last = sent;
        if (++receipts === goal) progress.emit('goal');
      }
    });
    await underWay;
    await server.clock.pass(t);
    const file = `period,value\n${periodOf(t)},1000000\n`;
    const posts = await Promise.all(
      servers.map((each) => callsOf(each, project.path, project.token).post('outcomes', file)),
    );
    expect(posts.map(({ status }) => status).sort()).toEqual([...servers.slice(1).map(() => 200), 201]);
    await Promise.all(sending);
  }

  for (const each of servers)
    expect(await callsOf(each, project.path).state()).toMatchObject({
      size: 2 + teams.length + receipts + ROUNDS,
      entrants: teams.map(({ name, total }) => ({ name, total })),
    });
  expect(await verifyFiles(await exportOf(project.client, project.slug), { kind: 'forward' })).toMatchObject({
    size: 2 + teams.length + receipts + ROUNDS,
  });
}

test('a prediction racing its deadline counts if it has a receipt, and otherwise does not', () =>
  race([server]));

describe.runIf(process.env.TEST_DATABASE_URL)('with two servers on one database', () => {
  const second = new TestServer(server.options);
  beforeAll(() => Object.assign(second, { home: server.home }).start());
  afterAll(() => second.running.close());

  test('the race has the same end', () => race([server, second]));

  test('a round is not opened to rivals while a write from before its deadline may still drop it', async () => {
    const project = await createForward(server, { rounds: 1 });
    const rival = await project.join('contributor', 'b');
    await rival.write('predictions', { predictions: { b: [7] } });
    const gate = new EventEmitter();
    const [locked, opened] = [once(gate, 'locked'), once(gate, 'open')];
    const writing = underLock({ ledger: server.ledger, slug: project.slug }, () => {
      gate.emit('locked');
      return opened;
    });
    await locked;
    await server.clock.pass(0);
    const asked = vi.spyOn(second.ledger.appends, 'run');
    const reading = callsOf(second, project.path, project.token).get('rounds/0');
    await expect.poll(() => asked.mock.calls.length).toBe(1);
    asked.mockRestore();
    gate.emit('open');
    await writing;
    expect((await reading).json.predictions.items[0].values).toEqual([7]);
  });
});
