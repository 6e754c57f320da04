import { describe, expect, test } from 'vitest';
import { run } from '../support/command.ts';
import { days, noise } from '../support/models.ts';
import { useSharedServer } from '../support/server.ts';
import { positions, tellStory } from '../support/story.ts';

const server = useSharedServer();

const sum = (x) => x.reduce((a, b) => a + b, 0);
const mean = (x) => sum(x) / x.length;
const deviation = (x) => Math.sqrt(mean(x.map((value) => (value - mean(x)) ** 2)));
const sharpe = (x) => mean(x) / deviation(x);
const near = (x) => expect.closeTo(x, 9);
/** By every pair of moments, as the definition has it. */
const deepest = (levels, fall) =>
  Math.max(...levels.flatMap((peak, t) => levels.slice(t).map((later) => fall(peak, later))));
const running = (steps, start, add) =>
  Array.from({ length: steps.length + 1 }, (_, t) => steps.slice(0, t).reduce(add, start));
const page = (slug, rest) => server.call('GET', `/projects/${slug}/models/${rest}`);

describe('a project of weights, with costs, a rate and a holdout', () => {
  const [N, n, cost, riskFree] = [120, 80, 0.002, 0.001];
  const target = noise(1, N, 'asset')[0].values.map((y) => y / 30);
  const models = noise(4, N, 'weights');
  const settings = { input: 'weight', measures: ['mean', 'sharpe'], periods: days(N), finalists: 2 };
  const trades = (x) => x.map((w, t) => Math.abs(w - (x[t - 1] ?? 0)));
  const returns = (x) => x.map((w, t) => w * (target[t] - riskFree) + riskFree - cost * trades(x)[t]);
  const excess = (x) => returns(x).map((r) => Math.log((1 + r) / (1 + riskFree)));
  const ones = Array(N).fill(1);

  function plainly(x, measure, from, to) {
    const both = (figure) => ({ model: near(figure(x)), benchmark: near(figure(ones)) });
    const g = (own) => ({ mean, sharpe })[measure](excess(own).slice(from, to));
    const wealth = (own) => running(returns(own).slice(from, to), 1, (level, r) => level * (1 + r));
    return {
      gain: (to - from) * (g(x) - g(ones)),
      stretch: {
        periods: to - from,
        first: days(N)[from],
        last: days(N)[to - 1],
        advantage: near(g(x) - g(ones)),
        turnover: both((own) => mean(trades(own).slice(from, to))),
        drawdown: { compounded: true, ...both((own) => deepest(wealth(own), (a, b) => 1 - b / a)) },
      },
    };
  }

  async function submitted(held = (x) => x) {
    const altered = (values) => values.map((x, t) => (t < n ? x : held(x)));
    const project = await server.project({
      ...settings,
      target: altered(target),
      cost,
      riskFree,
      holdout: N - n,
    });
    await project.client.submit(
      project.slug,
      models.map(({ name, values }) => ({ name, values: altered(values) })),
    );
    return project;
  }

  test.each(['mean', 'sharpe'] as const)('has the figures of a plain computation, by %s', async (measure) => {
    const { client, slug } = await submitted();
    await client.closeProject(slug);
    const { holdout } = await client.getState(slug, { measure });
    for (const [k, { name, values }] of models.entries()) {
      const [search, held] = [plainly(values, measure, 0, n), plainly(values, measure, n, N)];
      const finalist = holdout.finalists.find((each) => each.name === name);
      expect(await client.getModel(slug, k + 1, { measure })).toMatchObject({
        name,
        search: search.stretch,
        holdout: {
          ...held.stretch,
          finalist: Boolean(finalist),
          adjustedPValue: finalist?.adjustedPValue ?? null,
        },
      });
      const series = await client.getModelSeries(slug, k + 1, { measure });
      expect(series).toMatchObject({ values, periods: days(N), searchPeriods: n });
      const ends = [n - 1, N - 1].map((t) => series.cumulativeAdvantage[t]);
      expect(ends).toEqual([near(search.gain), near(search.gain + held.gain)]);
    }
  });

  test('shows nothing that is held, before the closing or in a state from before it', async () => {
    const projects = [await submitted(), await submitted((x) => -x / 2)];
    const seen = (query) =>
      Promise.all(
        projects.map(async ({ client, slug, name }) => {
          const { text } = await page(slug, `2?size=${query.size}`);
          const all = [
            await client.getModel(slug, 2, query),
            await client.getModelSeries(slug, 2, query),
            (await page(slug, `2/series.csv?size=${query.size}`)).text,
            text.slice(text.indexOf('<p class="verdict">')),
          ];
          return JSON.stringify(all).replaceAll(slug, '').replaceAll(name, '');
        }),
      );
    const [shut, other] = await seen({ size: 2 });
    expect(other).toBe(shut);
    expect(shut).not.toContain(days(N)[n]);
    for (const { client, slug } of projects) await client.closeProject(slug);
    const [open, otherOpen] = await seen({ size: 3 });
    expect(otherOpen).not.toBe(open);
    expect(open).toContain('In the holdout');
    expect(await seen({ size: 2 })).toEqual([shut, shut]);
  });
});

test.each([100, 119, 139])(
  'with B = %i, a path ends above a bound exactly when its p-value is 5% or less',
  async (B) => {
    const { client, slug } = await server.project({ T: 40, B });
    const [{ values }] = noise(1, 40, 'shape');
    const centred = values.map((x) => x - mean(values));
    const graded = Array.from({ length: 60 }, (_, k) => ({
      name: `graded ${k}`,
      values: centred.map((x) => x + 0.15 + k / 150),
    }));
    await client.submit(slug, [...graded, ...noise(10, 40)]);
    const outcomes = new Set();
    for (let number = 1; number <= 60; number++) {
      const { search, naivePValue, realityCheck } = await client.getModel(slug, number);
      const above = [search.advantage > search.luck.high, search.advantage > realityCheck.bar];
      expect(above).toEqual([naivePValue <= 0.05, realityCheck.pValue <= 0.05]);
      outcomes.add(above.join());
    }
    expect(outcomes.size).toBe(3);
    expect((await client.getModel(slug, 60)).realityCheck.pValue).toBe((await client.getState(slug)).pValue);
  },
);

test('the band of a holdout is that of a project of the held periods alone', async () => {
  const [{ values }] = noise(1, 60);
  const [whole, part] = [await server.project({ T: 60, holdout: 20 }), await server.project({ T: 20 })];
  await whole.client.submit(whole.slug, [{ name: 'a', values }]);
  await part.client.submit(part.slug, [{ name: 'a', values: values.slice(40) }]);
  await whole.client.closeProject(whole.slug);
  const { holdout } = await whole.client.getModel(whole.slug, 1);
  expect(holdout.luck).toEqual((await part.client.getModel(part.slug, 1)).search.luck);
});

test('submitted performance is added up for its drawdown, and forecasts have none', async () => {
  const [{ values }, { values: benchmark }, { values: target }] = noise(3, 24, 'percent');
  const fall = (x) =>
    near(
      deepest(
        running(x, 0, (a, b) => a + b),
        (a, b) => a - b,
      ),
    );
  const searchOf = async (settings) => {
    const { client, slug } = await server.project({ benchmark, ...settings });
    await client.submit(slug, [{ name: 'a', values }]);
    expect((await page(slug, 1)).text).not.toContain('NaN');
    return (await client.getModel(slug, 1)).search;
  };
  const [returns, forecasts] = [await searchOf({}), await searchOf({ input: 'forecast', target })];
  expect(returns.drawdown).toEqual({ model: fall(values), benchmark: fall(benchmark), compounded: false });
  expect([returns.turnover, forecasts.turnover, forecasts.drawdown]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
});

test('a model in a later chunk has its own series and scores', async () => {
  const { client, slug } = await server.project({ T: 24, B: 20_000, holdout: 8, calibrated: false });
  const models = noise(56);
  await client.submit(slug, models.slice(0, 2));
  await client.submit(slug, models.slice(2));
  expect((await client.getEntry(slug, 2)).disclosed.series.length).toBeGreaterThan(1);
  await client.closeProject(slug);
  for (const number of [2, 3, 50, 51, 56]) {
    const { advantage, search } = await client.getModel(slug, number);
    expect(search.advantage).toBe(advantage);
    expect((await client.getModelSeries(slug, number)).values).toEqual(models[number - 1].values);
  }
});

test.each([1, 2])('in format %i, numbers follow reveals and withdrawals', async (ledgerFormat) => {
  const { client, slug, path } = await tellStory(server, { ledgerFormat });
  const refusal = async (rest) => {
    const { status, json } = await server.call('GET', `${path}/models/${rest}`);
    expect((await page(slug, rest)).status).toBe(status);
    return `${status} ${json.detail}`;
  };
  const revealed = await client.getModelSeries(slug, 5);
  expect(revealed).toMatchObject(positions(4, 'b')[1]);
  const { advantage, realityCheck } = await client.getModel(slug, 5);
  expect(revealed.cumulativeAdvantage.at(-1)).toEqual(near(24 * advantage));
  expect(realityCheck.includingWithdrawn).toBeGreaterThanOrEqual(realityCheck.pValue);
  expect(realityCheck.verifiedOnly).toBeLessThanOrEqual(realityCheck.pValue);
  expect(await client.getModel(slug, 13, { size: 6 })).toMatchObject({ name: 'model d.0', entry: 5 });
  expect(await refusal('5?size=4')).toMatch(/^404 model 5 is in entry 2, which is sealed/);
  expect(await refusal(13)).toMatch(/^404 model 13 is in entry 7/);
  expect(await refusal(19)).toMatch(/^404 there is no model 19: the project counts 18 models/);
  expect(await refusal(0)).toMatch(/^404 there is no model 0/);
  expect(await refusal('1?size=99')).toMatch(/^404 size/);
  expect(await refusal('first')).toMatch(/^4\d\d number/);
  expect(await refusal('1?measure=mse')).toMatch(/^4\d\d measure/);
});

test("users' text stays text on the page, in the CSV and in the commands", async () => {
  const periods = Array.from({ length: 24 }, (_, t) => `=<i>${t}`);
  const { client, slug } = await server.project({ periods });
  const values = Array(24).fill(0);
  await client.submit(slug, [{ name: '<i>flat', params: { '<i>key': '<i>value', on: false }, values }]);
  const { text } = await page(slug, 1);
  expect(text).not.toMatch(/<i>|NaN| style=/);
  for (const shown of ['&lt;i&gt;flat', '&lt;i&gt;key', '&lt;i&gt;value', '>false<'])
    expect(text).toContain(shown);
  const head = ['period,part,value,cumulativeAdvantage', `"'=<i>0",search,0,0`];
  expect((await page(slug, '1/series.csv')).text.split('\r\n').slice(0, 2)).toEqual(head);
  const env = { LEDGER_URL: server.url };
  expect((await run(['series', slug, 1], env)).stdout.split('\n').slice(0, 2)).toEqual(head);
  expect((await run(['model', slug, 1], env)).stdout).toMatch(
    /^<i>flat: model 1.*Naive p-value +1\.000.*on +false/s,
  );
  expect(JSON.parse((await run(['model', slug, 1, '--json'], env)).stdout)).toEqual(
    await client.getModel(slug, 1),
  );
});

test('one morning of minutes gives no yearly turnover, as it gives no yearly advantage', async () => {
  const periods = Array.from({ length: 24 }, (_, t) => `2020-01-02T10:${10 + t}:00`);
  const target = periods.map((_, t) => Math.sin(t) / 100);
  const { client, slug } = await server.project({ input: 'position', target, periods });
  await client.submit(slug, { flips: periods.map((_, t) => t % 2) });
  const { search } = await client.getModel(slug, 1);
  expect([search.unit.name, search.periodsPerYear]).toEqual(['per-period', undefined]);
});
