import { describe, expect, test } from 'vitest';
import { dieboldMariano, realityCheck, sequential } from '../../sdk/stats.ts';
import { run, useScratch } from '../support/command.ts';
import { noise } from '../support/models.ts';
import { useSharedServer } from '../support/server.ts';
import { sendSealed } from '../support/story.ts';

// Each result is set against that of a table which was filled by hand.

const server = useSharedServer();
const scratch = useScratch();
const N = 40;
const periods = Array.from({ length: N }, (_, t) =>
  new Date(Date.UTC(2022, 0, 3 + t)).toISOString().slice(0, 10),
);
const [y, naive, a, b] = noise(4, N, 'gaps').map(({ values }) => Array.from(values, (x: number) => x / 100));
const GAPS = [0, 5, 6, 39];
const holed = (values, fill = (_t: number): number | null => null) =>
  values.map((x, t) => (GAPS.includes(t) ? fill(t) : x));
const [asFlat, asNaive] = [() => 0, (t) => naive[t]];
const csv = (data) =>
  [
    ['date', ...Object.keys(data)],
    ...periods.map((date, t) => [date, ...Object.values(data).map((values) => values[t])]),
  ].join('\n');
const bytes = (data) => new TextEncoder().encode(csv(data));
const codes = ({ notices }) => notices.map(({ code }) => code);

test('flat fills models, benchmark and target, and counts each', () => {
  const request = { input: 'weight', target: 'y', benchmark: 'naive' } as const;
  const reply = realityCheck({
    ...request,
    gaps: 'flat',
    data: { y: holed(y), naive: holed(naive), a: holed(a), b },
  });
  const data = { y: holed(y, asFlat), naive: holed(naive, asFlat), a: holed(a, asFlat), b };
  expect(reply.V).toBe(realityCheck({ ...request, data }).V);
  expect(reply.warnings[0]).toContain('4 cells of "y", 4 cells of "naive", 4 cells of "a".');
});

test('a curve loses no move to a gap', () => {
  const curve = a.map((_, t) => a.slice(0, t + 1).reduce((level, r) => level * (1 + r), 1));
  const carried = holed(curve, (t) => curve[{ 0: 1, 5: 4, 6: 4, 39: 38 }[t]]);
  const V = (fields) => realityCheck({ input: 'performance', levels: true, ...fields }).V;
  expect(V({ gaps: 'flat', data: { a: holed(curve) } })).toBe(V({ data: { a: carried } }));
});

test('nor does a price', async () => {
  const close = periods.map((_, t) => 100 + t + (t % 3));
  const V = async (prices, ...flags) => {
    const file = scratch('prices.csv', csv({ close: prices, a }));
    return JSON.parse(
      (await run(['check', file, '--input', 'weight', '--price', 'close', '--json', ...flags])).stdout,
    ).V;
  };
  const [gapped, carried] = [null, close[4]].map((price) => close.with(5, price).with(6, price));
  expect(await V(gapped, '--gaps', 'flat')).toBe(await V(carried));
});

test("a test of two forecasts offers the benchmark's, and takes it", () => {
  const request = { actual: 'y', benchmark: 'naive', candidate: 'a', data: { y, naive, a: holed(a) } };
  expect(() => dieboldMariano(request)).toThrow('gaps to "benchmark"');
  expect(dieboldMariano({ ...request, gaps: 'benchmark' }).statistic).toBe(
    dieboldMariano({ ...request, data: { y, naive, a: holed(a, asNaive) } }).statistic,
  );
});

test('in the sequential test an asset with no return earns the risk-free rate', () => {
  const total = (fields) =>
    sequential({ input: 'weight', target: 'y', riskFree: 0.001, reach: 0.2, ...fields }).entrants[0].total;
  expect(total({ gaps: 'flat', data: { y: holed(y), a } })).toBe(
    total({ data: { y: holed(y, () => 0.001), a } }),
  );
});

test("a model that a panel lacks for one series takes the benchmark's there", async () => {
  const lines = (model, place, values) =>
    periods.map((date, t) => [model, place, date, values[t], y[t]].join());
  const check = async (more, ...flags) => {
    const file = [
      'model,location,date,predicted,observed',
      ...lines('a', 'p', a),
      ...lines('naive', 'p', naive),
      ...lines('naive', 'q', b),
      ...more,
    ];
    const args = '--input forecast --target observed --benchmark naive --average-over location --json'.split(
      ' ',
    );
    return JSON.parse((await run(['check', scratch('hub.csv', file.join('\n')), ...args, ...flags])).stdout);
  };
  const reply = await check([], '--gaps', 'benchmark');
  expect(reply.V).toBe((await check(lines('a', 'q', b))).V);
  expect(reply.reading.filled).toEqual({ gaps: 'benchmark', columns: [{ name: 'a', cells: N }] });
});

test.each([
  [{ input: 'loss', benchmark: 'naive', gaps: 'flat' }, 'losses cannot be out of the market'],
  [{ input: 'performance', gaps: 'benchmark' }, 'it has no column'],
  [{ input: 'forecast', target: 'a', benchmark: 'naive', gaps: 'benchmark' }, 'column "a" has no value'],
])('what cannot be filled is refused: %o', (options, message) => {
  expect(() => realityCheck({ ...options, data: { naive, a: holed(a), b } } as never)).toThrow(message);
});

describe.each([
  ['flat', { periods }, asFlat],
  ['benchmark', { periods, input: 'forecast', target: y, benchmark: naive }, asNaive],
] as const)('in a project, %s', (gaps, settings, fill) => {
  const FILLED = expect.stringContaining('4 cells of "a".');
  async function expectedV() {
    const { client, slug } = await server.project(settings);
    return (await client.submit(slug, { a: holed(a, fill) })).state.V;
  }

  test('is offered, and fills an upload', async () => {
    const { path, token } = await server.project(settings);
    const sent = { token, body: csv({ a: holed(a) }), headers: { 'content-type': 'text/csv' } };
    const refused = await server.call('POST', `${path}/contributions`, sent);
    expect(refused.json.remedies).toContainEqual(expect.objectContaining({ option: 'gaps', value: gaps }));
    const { json } = await server.call('POST', `${path}/contributions?gaps=${gaps}`, sent);
    expect([json.state.V, json.warnings[0]]).toEqual([await expectedV(), FILLED]);
  });

  test('fills rows in any order', async () => {
    const { client, slug } = await server.project(settings);
    const reply = await client.submit(
      slug,
      { a: holed(a).reverse() },
      { gaps, periods: periods.toReversed() },
    );
    expect([reply.state.V, reply.warnings[0]]).toEqual([await expectedV(), FILLED]);
  });

  test('fills periods that have no row', async () => {
    const { client, slug } = await server.project(settings);
    const present = (_, t) => !GAPS.includes(t);
    const reply = await client.submit(
      slug,
      { a: a.filter(present) },
      { gaps, periods: periods.filter(present) },
    );
    expect([reply.state.V, reply.warnings[0]]).toEqual([await expectedV(), FILLED]);
  });

  test('fills what is sealed and revealed', async () => {
    const project = await server.project(settings);
    const models = [{ name: 'a', values: holed(a) }];
    const { secret } = await sendSealed(project, models, { gaps });
    const reply = await project.client.reveal(project.slug, 1, models, { secret, gaps });
    expect([reply.state.V, reply.warnings[0]]).toEqual([await expectedV(), FILLED]);
  });
});

test('a held benchmark fills nothing', async () => {
  const { client, slug } = await server.project({
    input: 'forecast',
    target: y,
    benchmark: naive,
    periods,
    holdout: 10,
  });
  await expect(client.submit(slug, { a: holed(a) }, { gaps: 'benchmark' })).rejects.toThrow(/row 40.*shut/);
});

test("a new project's benchmark is filled", async () => {
  const { token } = await server.team();
  const client = server.client(token);
  const options = {
    slug: 'filled',
    title: 'Filled',
    input: 'performance',
    benchmark: 'naive',
    gaps: 'flat',
  } as const;
  expect(codes(await client.createProjectFromFile(bytes({ naive: holed(naive) }), options))).toContain(
    'gaps-filled',
  );
  expect((await client.getProject('filled')).benchmark).toEqual(holed(naive, asFlat));
});

describe('dropping rows', () => {
  const drop = (data, more = {}) => realityCheck({ input: 'performance', dropMissing: true, data, ...more });

  test('says whose values went with whose gaps', () => {
    expect(drop({ a: holed(a), b }).warnings[0]).toContain('gaps in "a", and with them 2 values of "b"');
  });

  test.each([
    ['holidays', { a: holed(a), b: holed(b) }, {}],
    ['holidays on which some earn 0', { a: holed(a), b: holed(b, asFlat) }, {}],
    ['a late start', { a: a.with(0, null).with(1, null), b }, {}],
    ['positions while the market is shut', { y: holed(y), b }, { input: 'weight', target: 'y' }],
    ['interest while it is shut', { a: holed(a), b }, { riskFree: 'b' }],
    ['curves', { a: holed(a.map((x) => 1 + x)), b: b.map((x) => 1 + x) }, { levels: true }],
  ])('is silent on %s', (_, data, more) => {
    expect(codes(drop(data, more))).not.toContain('values-dropped');
  });
});

test.each([
  [2, 422],
  [3, 201],
])(
  'a test with filled gaps is recorded only in a format that knows them: %i',
  async (ledgerFormat, status) => {
    const { path, token } = await server.project({ ledgerFormat });
    const body = {
      actual: 'y',
      benchmark: 'naive',
      candidate: 'a',
      gaps: 'benchmark',
      data: { y, naive, a: holed(a) },
    };
    const reply = await server.call('POST', `${path}/tests/diebold-mariano`, { token, body });
    expect([reply.status, JSON.stringify(reply.json)]).toEqual([status, expect.stringContaining('gaps')]);
  },
);
