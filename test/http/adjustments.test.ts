import { describe, expect, test } from 'vitest';
import { realityCheck } from '../../sdk/stats.ts';
import { run, useScratch } from '../support/command.ts';
import { days, noise, toCsv } from '../support/models.ts';
import { useSharedServer } from '../support/server.ts';
import { sendSealed } from '../support/story.ts';

const server = useSharedServer();
const scratch = useScratch();
const N = 120;
const periods = days(N);
const [market, a, b] = noise(3, N).map(({ values }) => values.map((x) => x / 100));
const named = (data) => Object.entries(data).map(([name, values]) => ({ name, values }));
const csv = (data) => toCsv(named(data), periods).replaceAll('null', '');
const curve = (returns, level = 100) => returns.map((r) => (level *= 1 + r));
const late = (values, gaps, fill = null) => values.map((x, t) => (t < gaps ? fill : x));
const signal = market.map(Math.sign);
const scoreOf = (values, less = 0) => values.reduce((sum, x) => sum + x - less, 0) / Math.sqrt(values.length);
/** Against being always long, from the first row given. */
const tradingValue = (held, returns) =>
  scoreOf(held.map((x, t) => Math.log1p(x * returns[t]) - Math.log1p(returns[t])));
const TRADING = { input: 'position', target: market, periods };

describe.each([
  {
    what: 'levels',
    project: { periods: periods.slice(1) },
    data: { a: curve(a) },
    mend: { levels: true },
    V: scoreOf(a.slice(1)),
  },
  {
    what: 'a shift, with a row to spare',
    project: { ...TRADING, target: market.slice(1), periods: periods.slice(1) },
    data: { a: signal },
    mend: { shift: 1 },
    V: tradingValue(signal.slice(0, -1), market.slice(1)),
  },
  {
    what: 'a shift, with none',
    project: TRADING,
    data: { a: signal },
    mend: { shift: 2 },
    V: tradingValue([0, 0, ...signal.slice(0, -2)], market),
  },
  {
    what: 'a flat warm-up',
    project: TRADING,
    data: { a: late(b.map(Math.sign), 9) },
    mend: { warmUp: 'flat' },
    V: tradingValue(late(b.map(Math.sign), 9, 0), market),
  },
  {
    what: 'a flat warm-up in cash',
    project: { periods, riskFree: 0.0001, benchmark: 0.0001 },
    data: { a: late(a, 9) },
    mend: { warmUp: 'flat' },
    V: scoreOf(late(a, 9, 0.0001), 0.0001),
  },
])('$what', ({ project: settings, data, mend, V }) => {
  const expected = { V: expect.closeTo(V, 10) };

  test('as an uploaded file', async () => {
    const { path, token } = await server.project(settings);
    const sent = { token, body: csv(data), headers: { 'content-type': 'text/csv' } };
    const { json } = await server.call('POST', `${path}/contributions?${new URLSearchParams(mend)}`, sent);
    expect(json).toMatchObject({ state: expected, warnings: [] });
  });

  test('sealed, and then revealed', async () => {
    const project = await server.project(settings);
    const { state, secret } = await sendSealed(project, data, { periods, ...mend });
    expect(state).toMatchObject(expected);
    expect(
      (await project.client.reveal(project.slug, 1, data, { periods, secret, ...mend })).state,
    ).toMatchObject(expected);
  });
});

test.each([
  [{ periods }, { a: curve(a) }, /^Model "a": .*Setting levels to true/],
  [{ periods }, { a: a.map((r) => 1 + r) }, /^Model "a": .*subtract 1/],
  [TRADING, { honest: b.map(Math.sign), a: signal }, /^Model "a": .*Setting shift to 1/],
  [
    { ...TRADING, input: 'weight' },
    { a: market.map((y, t) => 20 * (y + b[t])) },
    /^Model "a": .*Setting shift to 1/,
  ],
  [TRADING, { a: signal.map(() => 0) }, /^Model "a": .*never trades/],
  [
    { input: 'loss', benchmark: b.map(Math.abs), periods },
    { a },
    /^Model "a": .*signed errors.*square them\.$/,
  ],
])('a likely mistake is named in the preview and in the reply: %#', async (settings, data, warning) => {
  const { client, slug } = await server.project(settings);
  expect((await client.validate(slug, data)).warnings).toEqual([expect.stringMatching(warning)]);
  expect((await client.submit(slug, data)).warnings).toEqual([expect.stringMatching(warning)]);
});

test("a moving average that saw the day's close is caught, and the same rule a day later is not", () => {
  const returns = noise(1, 1000, 'walk')[0].values.map((x) => x / 100);
  const prices = curve(returns);
  const rule = prices.map((price, t) =>
    t >= 20 && 20 * price > prices.slice(t - 20, t).reduce((sum, p) => sum + p) ? 1 : 0,
  );
  const request = { input: 'position', target: 'returns', data: { returns, rule } };
  expect(realityCheck(request).warnings.join()).toContain('shift to 1');
  expect(realityCheck({ ...request, shift: 1 }).warnings).toEqual([]);
});

test.each([
  [{ a: late(a, 9) }, {}, 'starts 9 rows late. Setting warmUp to "flat"'],
  [{ a: late(a, 9) }, { warmUp: 'trim' }, 'periods are fixed'],
  [{ a: curve(a) }, { levels: true }, "levels needs 1 row before the project's first period"],
  [{ a }, { levels: true }, 'needs a positive curve'],
  [{ a }, { shift: 1 }, 'shift: applies to positions'],
])('a project refuses what it cannot mend: %#', async (data, options, cause) => {
  const { client, slug } = await server.project({ periods });
  await expect(client.submit(slug, data, options)).rejects.toThrow(cause);
});

test('a trimmed warm-up starts every series with the latest', () => {
  const { sample, V } = realityCheck({
    input: 'performance',
    data: { a: late(a, 9), b: late(b, 20) },
    periods,
    warmUp: 'trim',
  });
  expect(sample).toMatchObject({ n: N - 20, first: periods[20] });
  expect(V).toBeCloseTo(Math.max(scoreOf(a.slice(20)), scoreOf(b.slice(20))), 10);
});

test('price, shift and from mean the same in check, project create and submit', async () => {
  const { token } = await server.team();
  const file = scratch('prices.csv', csv({ close: curve(market), a: signal }));
  const cli = async (...args) =>
    JSON.parse(
      (
        await run([...args, file, '--price', 'close', '--from', periods[10], '--json'], {
          LEDGER_URL: server.url,
          LEDGER_TOKEN: token,
        })
      ).stdout,
    );
  const expected = { models: 1, V: expect.closeTo(tradingValue(signal.slice(9, -1), market.slice(10)), 10) };
  expect(await cli('check', '--input', 'position', '--shift', 1)).toMatchObject(expected);
  await cli('project', 'create', 'priced', '--title', 'Priced', '--input', 'position');
  expect((await cli('submit', 'priced', '--shift', 1)).state).toMatchObject(expected);
});

test("a grid's header becomes params in format 2, and is dropped with a warning in format 1", async () => {
  const rows = periods.map((period, t) => `${period},${a[t]},${b[t]}`);
  const file = Buffer.from(['fast,5,10', 'slow,20,20', 'date,,', ...rows].join('\n'));
  const [modern, old] = [
    await server.project({ periods }),
    await server.project({ periods, ledgerFormat: 1 }),
  ];
  await modern.client.submitFile(modern.slug, file);
  const { items } = await modern.client.listModels(modern.slug, { sort: 'number' });
  expect(items.map((row) => row.params)).toEqual([
    { fast: 5, slow: 20 },
    { fast: 10, slow: 20 },
  ]);
  expect((await old.client.submitFile(old.slug, file)).warnings.join()).toContain('params in the file');
});
