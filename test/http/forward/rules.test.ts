import { describe, expect, test } from 'vitest';
import {
  createForward,
  deadlineOf,
  HOUR,
  observeInTurn,
  roundsFrom,
  START,
  useClockedServer,
} from '../../support/forward.ts';
import { unique } from '../../support/server.ts';

const server = useClockedServer();
const at = (ms) => new Date(ms).toISOString();
const outcomes = (...periods) => ({ outcomes: periods.map((period) => ({ period, values: [1] })) });

describe('creating a forward test', () => {
  const base = { kind: 'forward', title: 'T', input: 'forecast', measure: 'mae', benchmark: 0 };
  const weight = { input: 'weight', measure: 'mean', reach: 0.1 };
  const names = (count) => Array.from({ length: count }, (_, k) => `s${k}`);

  test('fixes its defaults, and says how many rounds it needs', async () => {
    const { created } = await createForward(server);
    expect(created).toMatchObject({
      ...{ kind: 'forward', ledgerFormat: 3, series: ['value'], benchmark: [0], scale: [1], horizon: 1 },
      ...{ seats: 10, teamSeats: 10, index: 0, state: { evidence: null, pValue: null, next: null } },
    });
    expect(created.roundsNeeded.text.join(' ')).toMatch(/rounds in an open-ended test/);
  });

  test('admits the largest settings', async () => {
    const largest = { seats: 1000, horizon: 1000, series: names(10_000), scale: 1e50 };
    expect((await createForward(server, largest)).created.series).toHaveLength(10_000);
  });

  test.each([
    [{ measure: 'mean' }, 'measure: mean does not apply to the input forecast'],
    [{ measure: 'mse' }, 'reach: the measure mse needs'],
    [{ reach: 1 }, 'reach: does not apply'],
    [{ cost: 0.001 }, 'cost: does not apply'],
    [{ quantiles: [0.5] }, 'quantiles: does not apply'],
    [{ measure: 'brier', scale: 2 }, 'scale: does not apply'],
    [{ measure: 'brier', benchmark: 2 }, 'not a probability'],
    [{ measure: 'brier', benchmark: 'last' }, '"last" applies to the measures mse and mae'],
    [{ measure: 'pinball', quantiles: [0.1, 0.9] }, 'one number cannot stand for several quantiles'],
    [{ measure: 'pinball', quantiles: [0.9, 0.1], benchmark: 'sent' }, 'quantiles[1]: must be above'],
    [{ measure: 'pinball', quantiles: [0.1, 0.9], series: names(5001), benchmark: 'sent' }, '10,002 cells'],
    [{ series: ['a', 'a'] }, 'series[1]: "a" is named twice'],
    [{ series: ['a', 'b'], scale: [1] }, 'scale: has 1 number, for 2 series'],
    [{ series: ['a', 'b'], benchmark: [1] }, 'benchmark: must be an array of 2 items'],
    [{ ...weight, benchmark: 10 }, 'benchmark: the weights'],
    [{ ...weight, reach: 1e-51 }, 'reach'],
    [{ seats: 1001 }, 'seats'],
    [{ seats: 2, teamSeats: 3 }, 'teamSeats: 3 is more than the 2 seats'],
    [{ horizon: 4, length: 47 }, 'length: must be at least 12 × horizon, which is 48'],
    [{ B: 200 }, 'B: goes with length'],
    [{ holdout: 10 }, 'holdout'],
    [{ ledgerFormat: 2 }, 'format'],
    [{ from: 'no-such-search' }, 'from: '],
  ])('refuses it, saying: $1', async (change, cause) => {
    const { token } = await server.team();
    const body = { ...base, slug: unique('refused'), ...change };
    const { status, json } = await server.call('POST', '/v1/projects', { token, body });
    expect([status, json.detail]).toEqual([expect.toBeOneOf([413, 422]), expect.stringContaining(cause)]);
    expect((await server.call('GET', `/v1/projects/${body.slug}`)).status).toBe(404);
  });

  test('records the search that it follows, if its creator may read that', async () => {
    const search = await server.project({ visibility: 'private' });
    const [origin, , root] = (await search.client.getCheckpoint(search.slug)).split('\n');
    const { created } = await createForward(server, { from: search.slug }, search);
    expect(JSON.parse(created.receipt.entry).definition.from).toEqual({
      slug: search.slug,
      origin,
      size: 1,
      root,
    });
    await expect(createForward(server, { from: search.slug })).rejects.toThrow(
      '422: from: there is no project',
    );
    await expect(createForward(server, { from: created.slug })).rejects.toThrow('is a forward test');
  });
});

test('a released client never meets a forward test where it expects a search', async () => {
  const search = await server.project({ title: 'Either kind' });
  const forward = await createForward(server, { title: 'Either kind' }, search);
  const listed = async (query) =>
    (await server.call('GET', `/v1/projects?search=Either+kind${query}`)).json.items.map(({ slug }) => slug);
  expect(await listed('')).toEqual([search.slug]);
  expect(await listed('&kind=forward')).toEqual([forward.slug]);
  expect((await listed('&kind=all')).sort()).toEqual([forward.slug, search.slug]);
  expect(await forward.refusal('contributions', { models: [] })).toMatch(/^409 .*is a forward test/);
  const { status, json } = await server.call('GET', `${search.path}/rounds`);
  expect(`${status} ${json.detail}`).toMatch(/^409 .*is a search/);
});

describe('a schedule', () => {
  const round = (period, ms) => ({ period, deadline: at(ms) });

  test.each([
    [[round('x', START)], /^409 .*has passed/],
    [[round('x', deadlineOf(1) - 1)], /^409 .*Deadlines may not decrease/],
    [[round('x', deadlineOf(1)), round('y', deadlineOf(1))], /^409 rounds\[1\].*At most 2 rounds may share/],
    [[round('r0', deadlineOf(2))], /^409 .*has this period already/],
    [[round('x', deadlineOf(2)), round('x', deadlineOf(3))], /^409 rounds\[1\].*has this period already/],
    [roundsFrom(2, 23), /^409 .*makes 25, and the test's length is 24/],
    [[{ period: 'x', deadline: '2031-01-01T12:00:00' }], /^422 rounds\[0\].deadline.*with its zone/],
    [[{ period: 'x', deadline: '2031-02-30T12:00:00Z' }], /^422 rounds\[0\].deadline/],
    [[], /^422 rounds: must hold at least one/],
  ])('is refused whole: %#', async (rounds, cause) => {
    const project = await createForward(server, { rounds: 2, horizon: 2, length: 24 });
    expect(await project.refusal('schedule', { rounds })).toMatch(cause);
  });

  test('that replaces keeps the rounds past their deadline, and voids the predictions of the others', async () => {
    const project = await createForward(server, { rounds: 3, entrants: ['a'] });
    for (const period of ['r0', 'r1'])
      await project.write('predictions', { period, predictions: { a: [1] } });
    await server.clock.pass(0);
    const { state } = await project.write('schedule', { rounds: roundsFrom(1, 1), replace: true });
    expect(state.rounds).toEqual({ scheduled: 2, scored: 0 });
    expect((await observeInTurn(server, project, [1, 1])).entrants[0].total).toBe(1);
    expect((await project.get('rounds/1')).json.predictions.items).toMatchObject([
      { entry: null, values: null },
    ]);
  });
});

test('names are distinct, and seats run out for a team and for the project', async () => {
  const project = await createForward(server, { seats: 3, teamSeats: 2, entrants: ['a', 'b'] });
  const rival = await project.join('contributor');
  expect(await project.refusal('entrants', { name: 'c' })).toMatch(/^409 no seat is free for the team/);
  expect(await rival.refusal('entrants', { name: 'a' })).toMatch(/^409 .*has an entrant "a" already/);
  expect(await rival.refusal('entrants', { name: 'benchmark' })).toMatch(/^422 .*is reserved/);
  const replies = await Promise.all(['c', 'd'].map((name) => rival.post('entrants', { name })));
  expect(replies.map(({ status }) => status).sort()).toEqual([201, 409]);
  expect((await project.state()).entrants).toHaveLength(3);
});

describe('a prediction', () => {
  test('is taken at its deadline, and not a millisecond later', async () => {
    const project = await createForward(server, { rounds: 2, entrants: ['a'] });
    const body = { period: 'r0', predictions: { a: [1] } };
    await server.clock.set(deadlineOf(0));
    expect(JSON.parse((await project.write('predictions', body)).receipt.entry).time).toBe(at(deadlineOf(0)));
    expect(await project.refusal('outcomes', outcomes('r0'))).toMatch(/^409 .*takes no outcome until/);
    await server.clock.pass(0);
    expect(await project.refusal('predictions', body)).toMatch(
      /^409 period "r0": its deadline .* has passed/,
    );
    expect((await project.write('predictions', { predictions: { a: [1] } })).periods).toEqual(['r1']);
    await server.clock.pass(1);
    expect(await project.refusal('predictions', { predictions: { a: [1] } })).toMatch(
      /^409 no round is open/,
    );
  });

  test('is not taken for a scored round when the clock is set back', async () => {
    const project = await createForward(server, { rounds: 1, entrants: ['a'] });
    await observeInTurn(server, project, [1]);
    await server.clock.set(START);
    expect(await project.refusal('predictions', { period: 'r0', predictions: { a: [1] } })).toMatch(/^409/);
  });

  test('that comes last counts, under any name', async () => {
    const project = await createForward(server, { rounds: 1, entrants: ['__proto__', 'a/b'] });
    const both = JSON.parse('{"__proto__": [1], "a/b": [2]}');
    await project.write('predictions', { predictions: both });
    await project.write('predictions', { predictions: { 'a/b': [3] } });
    const { entrants } = await observeInTurn(server, project, [10]);
    expect(entrants.map(({ total }) => total)).toEqual([1, 3]);
    expect((await project.get('entrants/a%2Fb')).json.rounds.items[0].values).toEqual([3]);
  });

  const two = { series: ['x', 'y'] };
  const pinball = { measure: 'pinball', quantiles: [0.1, 0.9], benchmark: [[-1, 1]] };
  test.each([
    [two, [1], /^422 .*entrant "a": must be an array of 2 items/],
    [two, [1, '2'], /^422 .*series "y": must be a number/],
    [two, [1, 1.1e50], /^422 period "r0", entrant "a", series "y": .*beyond the limit/],
    [{ measure: 'brier' }, [1.01], /^422 .*not a probability/],
    [pinball, [1], /^422 .*one for each quantile/],
    [{ input: 'weight', ...two }, [1, null], /^422 .*series "y": a weight cannot be missing/],
    [{ input: 'weight', ...two, reach: 0.125, cost: 0.0625 }, [2, -2], /^422 .*must stay below 4/],
  ])('with bad values is refused whole: %j %j', async (settings, values, cause) => {
    const project = await createForward(server, { ...settings, rounds: 1, entrants: ['a'] });
    expect(await project.refusal('predictions', { predictions: { a: values } })).toMatch(cause);
  });

  test('whose quantiles cross is taken with a warning', async () => {
    const project = await createForward(server, { ...pinball, rounds: 1, entrants: ['a'] });
    const codes = async (a) =>
      (await project.write('predictions', { predictions: { a } })).notices.map(({ code }) => code);
    expect([await codes([[1, 2]]), await codes([[2, 1]])]).toEqual([[], ['quantiles-cross']]);
  });

  test("is sent by the entrant's team alone, and the benchmark's by an owner", async () => {
    const project = await createForward(server, { rounds: 1, benchmark: 'sent', entrants: ['a'] });
    const rival = await project.join('contributor', 'b');
    const send = (team, predictions, period = 'r0') => team.refusal('predictions', { period, predictions });
    expect(await send(project, { a: [1], b: [1] })).toMatch(/^403 .*"b" belongs to the team/);
    expect(await send(rival, { benchmark: [1] })).toMatch(/^403 .*only an owner/);
    expect(await send(rival, { c: [1] })).toMatch(/^422 .*no entrant "c"/);
    expect(await send(rival, { b: [1] }, 'r7')).toMatch(/^422 period "r7": is not in the schedule/);
    const { state } = await project.write('predictions', { predictions: { benchmark: [1] } });
    expect(state.verdict.text).toContain(`The benchmark is sent by "${project.name}"`);
  });
});

describe('outcomes', () => {
  test("go in the schedule's order, once, and only a correction changes them", async () => {
    const project = await createForward(server, { rounds: 4 });
    await server.clock.pass(2);
    const refusal = (...periods) => project.refusal('outcomes', outcomes(...periods));
    expect(await refusal('r1')).toMatch(/^409 .*"r0" has none yet/);
    expect(await refusal('r0', 'r2')).toMatch(/^409 .*"r1" has none yet/);
    expect(await refusal('r0', 'r0')).toMatch(/^422 .*has two outcomes/);
    expect(await refusal('r0', 'r1', 'r2', 'r3')).toMatch(/^409 period "r3": it takes no outcome until/);
    await project.write('outcomes', outcomes('r0'));
    expect(await refusal('r0')).toMatch(/^409 .*only a correction changes it/);
    expect(await project.refusal('corrections', outcomes('r0'))).toMatch(/^422 reason/);
    expect(await project.refusal('corrections', { ...outcomes('r1'), reason: 'Revised' })).toMatch(
      /^409 .*none to correct/,
    );
  });

  test.each([
    [{ benchmark: 'last' }, { values: [null] }, 'repeat the outcome before it'],
    [{ measure: 'brier' }, { values: [0.5] }, 'must be 0 or 1'],
    [{ input: 'weight' }, { values: [null] }, 'earns the risk-free rate'],
    [{ input: 'weight' }, { values: [-2] }, 'a return is a fraction'],
    [{}, { values: [1], riskFree: 0.01 }, 'riskFree: applies to weights'],
    [{}, { values: [1, 2] }, 'must be an array of 1 item'],
  ])('with bad values are refused: %j %j', async (settings, outcome, cause) => {
    const project = await createForward(server, { ...settings, rounds: 1 });
    await server.clock.pass(0);
    const refusal = await project.refusal('outcomes', { outcomes: [{ period: 'r0', ...outcome }] });
    expect([refusal.slice(0, 3), refusal]).toEqual(['422', expect.stringContaining(cause)]);
  });
});

describe('a file', () => {
  test('of outcomes may hold all history, and be sent twice', async () => {
    const project = await createForward(server, { rounds: 4, series: ['x', 'y'] });
    await server.clock.pass(1);
    const file = 'period,y,x\nold,0,0\nr0,2,1\nr1,4,3\nr2,,\n';
    expect(await project.write('outcomes', file)).toMatchObject({
      periods: ['r0', 'r1'],
      passedOver: { notRounds: 1, repeated: 0, pending: 1 },
    });
    expect((await project.get('rounds/1')).json.outcome.values).toEqual([3, 4]);
    const again = await project.post('outcomes', file);
    expect([again.status, again.json.index, again.json.passedOver.repeated]).toEqual([200, undefined, 2]);

    const revised = file.replace('4,3', '4,3.5');
    expect(await project.refusal('outcomes', revised)).toMatch(
      /^409 period "r1", series "x": the file has 3.5, and the log has 3. Only a correction/,
    );
    expect((await project.write('corrections?reason=Revised', revised)).periods).toEqual(['r1']);
    expect((await project.post('corrections?reason=Revised', revised)).status).toBe(200);
    expect((await project.get('rounds/1')).json).toMatchObject({
      outcome: { values: [3.5, 4] },
      asFirstPosted: { values: [3, 4] },
    });
  });

  test('of outcomes is refused if a round lacks a series and has an unknown one', async () => {
    const project = await createForward(server, { rounds: 2, series: ['north', 'south'] });
    await server.clock.pass(1);
    const file = (last) =>
      `period,series,value\nold,north,1\nold,west,1\nr0,west,1\nr0,north,1\nr0,south,2\nr1,north,3\n${last}\n`;
    const cause = /^422 period "r1": the file has no row for the series "south", but has "suoth" at line 8/;
    expect(await project.refusal('outcomes', file('r1,suoth,4'))).toMatch(cause);
    await project.write('outcomes', file('r1,south,4'));
    expect(await project.refusal('corrections?reason=Revised', file('r1,suoth,5'))).toMatch(cause);
    await project.write('corrections?reason=Withdrawn', file('r1,west,5\nr1,south,'));
    expect((await project.get('rounds/1')).json.outcome.values).toEqual([3, null]);
  });

  test('of prices must have those of the round before, and warns of rows between rounds', async () => {
    const project = await createForward(server, { input: 'weight' });
    const periods = ['2030-01-04', '2030-01-11', '2030-01-18'];
    await project.write('schedule', {
      rounds: roundsFrom(0, 3).map((round, t) => ({ ...round, period: periods[t] })),
    });
    await server.clock.pass(2);
    const post = 'outcomes?levels=true';
    const prices = (...days) => `date,value\n${days.map((day) => `2030-01-${day},1${day}\n`).join('')}`;
    expect((await project.write(post, prices('01', '02', '04', '11'))).notices).toEqual([]);
    expect(await project.refusal(post, prices('04', '18'))).toMatch(
      /^422 period "2030-01-18": the file has no prices for "2030-01-11", .* start at "2030-01-04"/,
    );
    expect((await project.write(post, prices('04', '11', '17', '18'))).notices).toMatchObject([
      { code: 'rows-between-rounds' },
    ]);
  });

  test('of predictions passes over the late ones, and is refused if all are', async () => {
    const project = await createForward(server, { rounds: 2, entrants: ['a'] });
    const file = 'period,a\nr0,1\nr1,2\n';
    await server.clock.pass(0);
    expect(await project.write('predictions', file)).toMatchObject({
      periods: ['r1'],
      notices: [{ code: 'late-predictions' }],
    });
    expect((await project.post('predictions', file)).status).toBe(200);
    await server.clock.pass(1);
    expect(await project.refusal('predictions', file)).toMatch(/^409 period "r1": its deadline/);
  });

  test('with an unknown series is refused by name', async () => {
    const project = await createForward(server, { rounds: 1, series: ['x', 'y'], entrants: ['a'] });
    const file = 'period,series,value\nr0,x,1\nr0,z,2\n';
    expect(await project.refusal('predictions', file)).toMatch(/^422 .*"z"/);
  });
});

test('a repeated write gets its first reply, even after the deadline, and appends nothing', async () => {
  const project = await createForward(server);
  const writes = Object.entries({
    schedule: { rounds: roundsFrom(0, 1) },
    entrants: { name: 'a' },
    predictions: { predictions: { a: [1] } },
    outcomes: outcomes('r0'),
    corrections: { ...outcomes('r0'), reason: 'Checked again' },
    closing: {},
  });
  const send = ([route, body]) => project.post(route, body, { 'idempotency-key': route });
  const first = [];
  for (const write of writes) {
    if (write[0] === 'outcomes') await server.clock.pass(0);
    first.push((await send(write)).json);
  }
  await server.clock.set(START + 100 * HOUR);
  for (const [k, write] of writes.entries()) expect((await send(write)).json).toEqual(first[k]);
  expect(first.map(({ index }) => index)).toEqual([1, 2, 3, 4, 5, 6]);
  expect((await project.state()).size).toBe(7);
});

test('a closing warns of unscored rounds, which the verdict counts for good, and nothing follows it', async () => {
  const project = await createForward(server, { rounds: 9, entrants: ['a'] });
  await observeInTurn(server, project, [1]);
  await server.clock.pass(2);
  expect((await project.get('closing')).json).toMatchObject({
    ...{ scored: 1, overdue: 2, open: 6 },
    notices: [{ code: 'unscored-rounds' }],
  });
  const { state } = await project.write('closing', {});
  expect(state.verdict.text).toContain('closed with 2 rounds past the deadline and never scored');
  for (const [route, body] of Object.entries({
    schedule: { rounds: roundsFrom(9, 1) },
    entrants: { name: 'b' },
    predictions: { predictions: { a: [1] } },
    outcomes: outcomes('r1'),
    corrections: { ...outcomes('r0'), reason: 'Late' },
    closing: {},
  }))
    expect(await project.refusal(route, body)).toMatch(/^409 .*closed/);
  await server.clock.pass(8);
  expect(await project.state()).toEqual(state);
});
