import { describe, expect, test } from 'vitest';
import { ConflictError, InputError, VerificationError } from '../../sdk/index.ts';
import { createForward, roundsFrom, useClockedServer } from '../support/forward.ts';
import { unique } from '../support/server.ts';

const server = useClockedServer();

async function newTest(settings = {}) {
  const made = await createForward(server, { series: ['a', 'b'], rounds: 3, entrants: ['one'], ...settings });
  return { ...made, forward: made.client.forward(made.slug) };
}
const csv = (text) => ({ file: Buffer.from(text), fileName: 'table.csv' });

test('it reads rounds, entrants and their course', async () => {
  const { forward } = await newTest();
  await forward.enter({ name: 'a/b ?' });
  await forward.predict({ predictions: { one: new Float64Array([1, 3]), 'a/b ?': [null, -1] } });
  await server.clock.pass(0);
  const { state } = await forward.observe({ outcomes: [{ period: 'r0', values: [2, 2] }] });

  expect(state.entrants.map(({ total }) => total)).toEqual([1, -0.5]);
  expect(await forward.state()).toEqual(state);
  expect(await forward.project()).toMatchObject({ kind: 'forward', series: ['a', 'b'] });
  expect((await forward.rounds({ limit: 1 })).items).toMatchObject([{ period: 'r0', sent: 2 }]);
  expect(await forward.round(1)).toMatchObject({ waiting: ['one', 'a/b ?'] });
  expect((await forward.entrants()).items).toMatchObject(state.entrants);
  expect((await forward.entrant('a/b ?')).rounds.items[0]).toMatchObject({ values: [null, -1] });
  expect((await forward.course()).entrants.map(({ name }) => name)).toEqual(['one', 'a/b ?']);
  expect(await forward.entry(3)).toMatchObject({ type: 'entrant', name: 'a/b ?' });
});

test("a day's files may be sent twice, and what they hold besides is passed over", async () => {
  const { forward } = await newTest();
  const predictions = csv('period,a,b\nlong ago,9,9\nr0,1,2\nr1,3,4\n');
  expect(await forward.predict(predictions)).toMatchObject({
    index: 3,
    periods: ['r0', 'r1'],
    passedOver: { notRounds: 1 },
  });
  expect(await forward.predict(predictions)).toMatchObject({ periods: [], passedOver: { repeated: 2 } });

  await server.clock.pass(0);
  const outcomes = csv('period,a,b\nlong ago,0,0\nr0,1,1\n');
  expect(await forward.observe(outcomes)).toMatchObject({ index: 4, periods: ['r0'] });
  expect((await forward.observe(outcomes)).index).toBeUndefined();
  const revised = csv('period,a,b\nr0,1,2\n');
  await expect(forward.observe(revised)).rejects.toMatchObject({ code: 'outcome-differs' });
  expect((await forward.correct({ ...revised, reason: 'Revised' })).state).toMatchObject({
    size: 6,
    entrants: [{ total: 1.5 }],
  });
});

test('a file may spell a period otherwise than the schedule does', async () => {
  const { forward } = await newTest({ rounds: 0 });
  const rounds = roundsFrom(0, 3).map(({ deadline }, k) => ({ period: `2030-0${k + 2}`, deadline }));
  await forward.schedule({ rounds });
  const file = csv('date,a,b\n2030-02-28,1,2\n2030-03-31,3,4\n2030-04-30,5,6\n');
  expect((await forward.predict(file)).periods).toEqual(['2030-02', '2030-03', '2030-04']);
  await server.clock.pass(2);
  expect((await forward.observe(file)).state.rounds.scored).toBe(3);
});

test('entering again takes no second seat, and shows the present state', async () => {
  const { forward } = await newTest();
  const { index } = await forward.enter({ name: 'two' });
  await forward.enter({ name: 'three' });
  expect(await forward.enter({ name: 'two' })).toMatchObject({ index, replayed: true, state: { size: 5 } });
});

test('NaN and infinity are refused before JSON can turn them into missing values', async () => {
  const { forward } = await newTest();
  await server.clock.pass(0);
  for (const values of [[1, Number.NaN], new Float64Array([1, Infinity])]) {
    await expect(forward.predict({ predictions: { one: values } })).rejects.toThrow(InputError);
    await expect(forward.observe({ outcomes: [{ period: 'r0', values }] })).rejects.toThrow(/series "b"/);
  }
  expect((await forward.state()).size).toBe(3);
});

test('a closing shows what it leaves unscored, and waits for a yes', async () => {
  const { forward } = await newTest();
  await server.clock.pass(1);
  const preview = await forward.previewClosing();
  expect(preview.warnings.join()).toContain('2 rounds');
  const shown = [];
  expect(await forward.close('Over', { confirm: (each) => shown.push(each) < 0 })).toBeUndefined();
  expect(shown).toEqual([preview]);
  expect((await forward.close('Over', { confirm: () => true })).state.closed).toBe(true);
});

test("each kind's methods refuse the other kind, and add nothing to it", async () => {
  const { client, slug, forward, ...team } = await newTest();
  const search = await server.project({}, { ...team, client });
  const mistaken = client.forward(search.slug);
  for (const attempt of [
    () => client.getProject(slug),
    () => client.getState(slug),
    () => client.getEntry(slug, 0),
    () => client.listEntries(slug),
    () => client.submit(slug, { model: [1, 2, 3] }),
    () => client.closeProject(slug),
    () => mistaken.state(),
    () => mistaken.enter({ name: 'one' }),
    () => mistaken.predict({ predictions: { one: [1] } }),
    () => mistaken.close(),
  ])
    await expect(attempt()).rejects.toThrow(ConflictError);
  expect([(await forward.state()).size, (await client.project(search.slug).state()).size]).toEqual([3, 1]);

  const listed = async (kind) =>
    (await client.listProjects({ kind, limit: 100 })).items.map((row) => row.slug);
  expect(await listed(undefined)).toEqual([search.slug]);
  expect(await listed('forward')).toContain(slug);
});

describe('a server is caught when it', () => {
  /** A client whose writes are changed on their way to the server, or their replies on the way back. */
  function deceived({ token }, { request = (text) => text, reply = (_) => {} }) {
    async function meddle(url, init) {
      if (init.method !== 'POST') return fetch(url, init);
      const response = await fetch(url, { ...init, body: request(await new Response(init.body).text()) });
      const json = await response.json();
      reply(json);
      return Response.json(json, { status: response.status });
    }
    return server.client(token, { fetch: meddle, retries: 0 });
  }
  const replacing = (from, to) => ({ request: (text) => text.replace(from, to) });
  const predict = (forward) => forward.predict({ period: 'r1', predictions: { one: [0.25, 1] } });
  const observe = (forward) => forward.observe({ outcomes: [{ period: 'r0', values: [0.25, 1] }] });
  const predictFile = (forward) => forward.predict(csv('period,a,b\nr1,0.25,1\nr2,0.75,1\n'));

  test.each([
    ['logs other values', predict, replacing('0.25', '0.5')],
    ['logs them for another round', predict, replacing('r1', 'r2')],
    ['logs other values than a file has', predictFile, replacing('0.25', '0.5')],
    ["leaves out a file's row", predictFile, replacing('r2,0.75,1\n', '')],
    ['gives a false salt', predict, { reply: (json) => (json.salts = ['0'.repeat(64)]) }],
    ['posts another outcome', observe, replacing('0.25', '0.5')],
    ['shows another p-value', observe, { reply: (json) => (json.state.pValue = 0.01) }],
    [
      'shows more evidence for an entrant',
      observe,
      { reply: (json) => (json.state.entrants[0].evidence = 99) },
    ],
    ['enters another name', (forward) => forward.enter({ name: 'two' }), replacing('two', 'ten')],
    [
      'schedules another deadline',
      (forward) => forward.schedule({ rounds: roundsFrom(3, 1) }),
      replacing('T04', 'T05'),
    ],
  ])('%s', async (_, write, deceit) => {
    const made = await newTest();
    await server.clock.pass(0);
    await expect(write(deceived(made, deceit).forward(made.slug))).rejects.toThrow(VerificationError);
  });

  test('creates a test with other settings', async () => {
    const team = await server.team();
    const create = (deceit) =>
      deceived(team, deceit).createForward({
        slug: unique('forward'),
        title: 'Seats',
        input: 'forecast',
        measure: 'mae',
        benchmark: 0,
        seats: 20,
      });
    expect(await create({})).toMatchObject({ seats: 20 });
    await expect(create(replacing('"seats":20', '"seats":2'))).rejects.toThrow(VerificationError);
  });
});
