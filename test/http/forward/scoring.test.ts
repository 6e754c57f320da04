import { sql } from 'drizzle-orm';
import { describe, expect, test } from 'vitest';
import { standingOf } from '../../stats/forward/twin.ts';
import {
  controlClock,
  createForward,
  deadlineOf,
  HOUR,
  observeInTurn,
  periodOf,
  roundsFrom,
  START,
  useClockedServer,
} from '../../support/forward.ts';
import { seededNormal, seededUniform } from '../../support/random.ts';

const server = useClockedServer();

const SETTINGS = {
  'mse against the last outcome': {
    measure: 'mse',
    benchmark: 'last',
    reach: 0.2,
    horizon: 2,
    scale: [1, 3],
  },
  'mae against a sent benchmark': { benchmark: 'sent' },
  'weights with a cost': { input: 'weight', benchmark: [0.5, 0.5], cost: 0.002 },
  'weights against a sent benchmark': { input: 'weight', benchmark: 'sent', cost: 0.001 },
};

/** What the plain twin, which keeps no state, makes of these rounds. */
function expected(study, rounds, names) {
  const entrants = names.map((name, k) => ({ name, ...standingOf(study, rounds, k) }));
  const evidence =
    (entrants.reduce((sum, each) => sum + each.evidence, 0) + (study.seats - names.length)) / study.seats;
  return { entrants, result: { evidence, pValue: Math.min(1, 1 / evidence) } };
}

test.each(Object.keys(SETTINGS))(
  '%s scores as the twin does, through late entries, corrections and a lost scoreboard',
  async (name) => {
    const [uniform, normal] = [seededUniform(name), seededNormal(`${name}, values`)];
    const project = await createForward(server, {
      ...SETTINGS[name],
      series: ['x', 'y'],
      rounds: 14,
      seats: 4,
    });
    const study = project.created;
    const isWeight = study.input === 'weight';
    const pair = (size) => [size * normal(), size * normal()];
    const sometimes = () => (uniform() < 0.75 ? pair(isWeight ? 1 : 0.02) : undefined);
    const outcome = () => ({ outcome: pair(0.02), riskFree: isWeight ? 0.001 * uniform() : 0 });
    const posted = (t, { outcome, riskFree }) => ({ period: periodOf(t), values: outcome, riskFree });
    const [names, first, rounds, states] = [[], [], [], []];

    for (let t = 0; t < 14; t++) {
      if (t % 5 === 0) await project.write('entrants', { name: names[names.push(`e${t}`) - 1] });
      const round = { predictions: names.map(sometimes), benchmark: sometimes(), ...outcome() };
      const sent = names.map((each, k) => [each, round.predictions[k]]);
      if (study.benchmark === 'sent') sent.push(['benchmark', round.benchmark]);
      for (const [each, values] of sent)
        if (values) await project.write('predictions', { predictions: { [each]: values } });
      first.push(round);
      rounds.push(round);
      await server.clock.pass(t);
      // Some rounds wait, and are posted with the next.
      if (t % 4 === 0) continue;
      const waiting = t % 4 === 1 ? [t - 1, t] : [t];
      let reply = await project.write('outcomes', { outcomes: waiting.map((u) => posted(u, rounds[u])) });
      if (t === 6 || t === 10) {
        for (const u of [t - 1, 2]) rounds[u] = { ...rounds[u], ...outcome() };
        reply = await project.write('corrections', {
          outcomes: [t - 1, 2].map((u) => posted(u, rounds[u])),
          reason: 'Revised',
        });
      }
      if (t === 3 || t === 7) await server.ledger.db.execute(sql`delete from scoreboards`);
      const { entrants, result } = expected(study, rounds, names);
      expect(reply.state).toMatchObject({ entrants, ...result });
      expect(reply.state.asFirstPosted).toEqual(t < 6 ? undefined : expected(study, first, names).result);
      states.push(reply.state);
    }

    for (const state of states) expect(await project.state(`?size=${state.size}`)).toEqual(state);
    const { json: course } = await project.get('course');
    expect(course.entrants.map(({ total }) => total[5])).toEqual(
      names.map((_, k) => standingOf(study, rounds.slice(0, 6), k).total),
    );
  },
);

test('a restarted server gives the same states, and goes on from them', async () => {
  const twins = [];
  for (const _ of [0, 1]) twins.push(await createForward(server, { rounds: 4, entrants: ['a'] }, twins[0]));
  for (const project of twins) await project.write('predictions', 'period,a\nr0,1\nr1,2\nr2,-1\nr3,2\n');
  const whole = await observeInTurn(server, twins[0], [2, 1, 3, 4]);
  const half = await observeInTurn(server, twins[1], [2, 1]);
  await server.restart();
  expect(await twins[1].state()).toEqual(half);
  await (await controlClock(server.ledger.db)).pass(3);
  const file = 'period,value\nr2,3\nr3,4\n';
  expect((await twins[1].write('outcomes', file)).state).toEqual({ ...whole, size: whole.size - 1 });
});

test('a planned test has no p-value before its last round, and none for good if it closes early', async () => {
  const values = [2, 3, 1, 2, 4, 2, 3, 1.5, 2, 3, 2.5, 2];
  const file = `period,a\n${values.map((_, t) => `r${t},${1 + (t % 3) / 4}`).join('\n')}`;
  const [finished, closed] = [await planned(), await planned()];
  async function planned() {
    const project = await createForward(server, {
      rounds: 12,
      entrants: ['a', 'idle'],
      length: 12,
      B: 199,
      seed: 'plan',
    });
    await project.write('predictions', file);
    return project;
  }
  for (const project of [finished, closed])
    expect(await observeInTurn(server, project, values.slice(0, 11))).toMatchObject({
      ...{ pValue: null, evidence: null },
      entrants: [{ adjustedPValue: null }, { adjustedPValue: null }],
    });
  expect(await observeInTurn(server, finished, values.slice(11), 11)).toMatchObject({
    ...{ pValue: 1 / 200, evidence: null },
    entrants: [{ adjustedPValue: 1 / 200 }, { adjustedPValue: null }],
  });
  const { state, notices } = await closed.write('closing', {});
  expect([state.pValue, notices.map(({ code }) => code)]).toEqual([
    null,
    ['unscored-rounds', 'closed-before-length'],
  ]);
});

describe("the caveats from a log's times and teams", () => {
  const headings = ({ verdict }) => verdict.caveats.map((caveat) => caveat.split(':')[0]);
  const together = (count) => ({
    outcomes: Array.from({ length: count }, (_, t) => ({ period: periodOf(t), values: [0.01] })),
  });
  const daily = (count, hoursLate = 0) =>
    Array.from({ length: count }, (_, t) => ({
      period: new Date(START + (t + 1) * 24 * HOUR).toISOString().slice(0, 10),
      deadline: new Date(START + ((t + 1) * 24 + hoursLate) * HOUR).toISOString(),
    }));

  test.each([
    [6, [], []],
    [7, ['Outcomes overdue'], ['Outcomes posted late']],
  ])('%i forecasts waiting for their outcomes', async (count, before, after) => {
    const project = await createForward(server, { rounds: 9 });
    await server.clock.pass(count - 1);
    expect(headings(await project.state())).toEqual(before);
    expect(headings((await project.write('outcomes', together(count))).state)).toEqual(after);
  });

  test('returns of dated periods are overdue only until they arrive', async () => {
    const project = await createForward(server, { input: 'weight' });
    const rounds = daily(8);
    await project.write('schedule', { rounds });
    await server.clock.set(START + 300 * HOUR);
    expect(headings(await project.state())).toEqual(['Outcomes overdue']);
    const outcomes = rounds.map(({ period }) => ({ period, values: [0.01] }));
    expect(headings((await project.write('outcomes', { outcomes })).state)).toEqual([]);
  });

  test.each([
    [0, []],
    [9, ['Late deadlines']],
  ])('a deadline %i hours into its day', async (hours, caveats) => {
    const project = await createForward(server);
    expect(headings((await project.write('schedule', { rounds: daily(2, hours) })).state)).toEqual(caveats);
  });

  test('the last outcome is stale if a later one was out before the deadline', async () => {
    const stale = await createForward(server, { rounds: 3, benchmark: 'last', horizon: 2 });
    const fresh = await createForward(server, { rounds: 3, benchmark: 'last', horizon: 2 });
    expect(headings(await observeInTurn(server, stale, [1, 2]))).toEqual(['Stale benchmark']);
    await server.clock.set(deadlineOf(2) + 1);
    expect(headings((await fresh.write('outcomes', together(3))).state)).toEqual([]);
  });

  test('a correction that decides the verdict, and one that does not', async () => {
    const project = await createForward(server, { seats: 1, entrants: ['a'] });
    await project.write('schedule', { rounds: roundsFrom(0, 12) });
    await project.write(
      'predictions',
      `period,a\n${roundsFrom(0, 12)
        .map(({ period }) => `${period},1`)
        .join('\n')}`,
    );
    await observeInTurn(server, project, [-1, -1, -1, ...Array(9).fill(1)]);
    const corrected = async (rounds, value) =>
      (
        await project.write('corrections', {
          outcomes: rounds.map((t) => ({ period: periodOf(t), values: [value] })),
          reason: 'Revised',
        })
      ).state;
    expect(headings(await corrected([0], -2))).not.toContain('Corrections decide');
    const state = await corrected([0, 1, 2], 1);
    expect(headings(state)).toContain('Corrections decide');
    expect([state.pValue < 0.05, state.asFirstPosted.pValue > 0.05]).toEqual([true, true]);
  });

  test('a benchmark sent by a team with entrants', async () => {
    const project = await createForward(server, { rounds: 1, benchmark: 'sent' });
    await project.join('contributor', 'b');
    expect(headings((await project.write('predictions', { predictions: { benchmark: [1] } })).state)).toEqual(
      [],
    );
    expect(headings((await project.write('entrants', { name: 'a' })).state)).toEqual(['Own benchmark']);
  });
});
