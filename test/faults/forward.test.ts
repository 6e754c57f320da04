import { setTimeout as pause } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { LedgerClient } from '../../sdk/index.ts';
import { spawnServer } from '../support/command.ts';
import { exportOf, verifyFiles } from '../support/exports.ts';
import { controlClock, createForward, periodOf } from '../support/forward.ts';
import { seededUniform } from '../support/random.ts';
import { TestServer } from '../support/server.ts';
import { KILLS } from './load.ts';

const uniform = seededUniform('forward kills');
const ROUNDS = 2 * KILLS + 1;
const series = Array.from({ length: 200 }, (_, k) => `s${k}`);
const entrants = ['a', 'b', 'c', 'd', 'e'];
const drawn = () => series.map(uniform);
const outcomesOf = (rounds) => rounds.map((round) => ({ period: periodOf(round), values: drawn() }));

/** Two equal tests, whose rounds are all predicted and past their deadline. The clock stays in the database. */
async function prepareTwins() {
  const server = await new TestServer({ settings: { teamRate: 0 } }).start();
  const clock = await controlClock(server.ledger.db);
  const team = await server.team();
  const settings = { series, benchmark: 'last', rounds: ROUNDS, entrants };
  const twins = [];
  for (const slug of ['killed', 'undisturbed'])
    twins.push(await createForward(server, { slug, ...settings }, team));
  for (let round = 0; round < ROUNDS; round++) {
    const predictions = Object.fromEntries(entrants.map((name) => [name, drawn()]));
    for (const { write } of twins) await write('predictions', { period: periodOf(round), predictions });
  }
  await clock.pass(ROUNDS);
  await server.running.close();
  return { home: server.home, token: team.token, key: twins[0].created.key };
}

const resultOf = ({ rounds, evidence, pValue, asFirstPosted, entrants }) => ({
  rounds,
  evidence,
  pValue,
  asFirstPosted,
  entrants,
});

test(`kill -9 during an outcome and a correction, ${KILLS} times each, loses nothing and changes no score`, {
  timeout: 90_000 + 60_000 * KILLS,
}, async () => {
  const { home, token, key } = await prepareTwins();
  let server = await spawnServer(home);
  onTestFinished(async () => {
    await server.stop('SIGKILL');
    await home.drop();
  });
  const { url } = server;
  // One client sees every checkpoint, so it would notice a log that had lost one.
  const client = new LedgerClient({ url, token, retries: 0, trust: { killed: { key } } });
  const [killed, undisturbed] = [client.forward('killed'), client.forward('undisturbed')];

  async function verifiedState() {
    const { state } = await verifyFiles(await exportOf(client, 'killed'), { kind: 'forward', key });
    expect(await killed.state({ size: state.size })).toEqual(state);
    return state;
  }

  async function killDuring(method, outcomes, { share, ...more }) {
    // The twin takes the rounds one by one, so that the last is timed on a warm server.
    let duration;
    for (const outcome of outcomes) {
      const started = performance.now();
      await undisturbed[method]({ outcomes: [outcome], ...more });
      duration = performance.now() - started;
    }
    const before = await killed.state();
    const send = () => killed[method]({ outcomes, ...more }, { idempotencyKey: `write ${before.size}` });
    const reply = send().catch((error) => expect(error.name).toBe('ConnectionError') && undefined);
    await Promise.race([reply, pause(duration * share)]);
    await server.stop('SIGKILL');
    const answered = await reply;
    server = await spawnServer(home, { port: Number(new URL(url).port) });

    const expected = resultOf(await undisturbed.state());
    const found = await verifiedState();
    const isWritten = found.size > before.size;
    expect(resultOf(found)).toEqual(isWritten ? expected : resultOf(before));
    const retry = await send();
    expect([retry.index, retry.replayed, resultOf(retry.state)]).toEqual([before.size, isWritten, expected]);
    if (answered) expect([isWritten, retry.receipt.entry]).toEqual([true, answered.receipt.entry]);
  }

  for (let kill = 0; kill < KILLS; kill++) {
    // The kills are spread from the start of a write to past its end.
    const share = () => (1.5 * (kill + uniform())) / KILLS;
    await killDuring('observe', outcomesOf([2 * kill, 2 * kill + 1]), { share: share() });
    await killDuring('correct', outcomesOf([kill, 2 * kill + 1]), { share: share(), reason: 'Revised' });
  }
  const outcomes = outcomesOf([ROUNDS - 1]);
  for (const twin of [killed, undisturbed]) await twin.observe({ outcomes });
  expect(resultOf(await verifiedState())).toEqual(resultOf(await undisturbed.state()));
});
