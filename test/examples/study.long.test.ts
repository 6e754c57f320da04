import { expect, test } from 'vitest';
import { runReplay } from '../../examples/demo-replay.ts';
import { loadMarket } from '../../examples/prices.ts';
import { calibratedPValue, runClimb, runStudy } from '../../examples/study.ts';
import { ADMIN, useServer } from '../support/server.ts';

const server = useServer();

test('the study runs on real prices, earns what its best rule should, and adds nothing twice', async () => {
  const market = await loadMarket('node_modules/vega-datasets/data/sp500-2000.csv', {
    from: '2001-01-01',
    to: '2001-12-31',
  });
  const options = { url: server.url, adminToken: ADMIN, market, name: 'a year of the S&P 500' };
  const { slug, state } = await runStudy(options);
  expect(state.models).toBeGreaterThan(5000);
  expect(state.pValue).toBeGreaterThan(state.best.naivePValue);
  expect(await runStudy(options)).toEqual({ slug, state });

  // Calibration only widens the draws, and on one year of days it matters.
  expect(await calibratedPValue(await server.client().getProject(slug), market)).toBeGreaterThan(
    state.pValue,
  );

  const { dates, close } = market.prices;
  let missed = 0;
  for (let day = market.first; day < dates.length; day++) {
    if (new Date(dates[day]).getUTCDay() === 1) missed += Math.log(close[day] / close[day - 1]);
  }
  const { items } = await server.client().listModels(slug, { limit: 10_000 });
  expect(items.find((row) => row.name === 'Out on Mondays').advantage).toBeCloseTo(
    -missed / (dates.length - market.first),
    12,
  );
});

const climbOptions = async (range = {}) => ({
  url: server.url,
  adminToken: ADMIN,
  market: await loadMarket('node_modules/vega-datasets/data/sp500-2000.csv', range),
  name: 'the S&P 500',
});

test("the demo's hill climb looks significant, is judged by its holdout, and adds nothing twice", async () => {
  const options = await climbOptions();
  const verdicts = [];
  const { slug, state } = await runClimb({
    ...options,
    onProgress: (_, { latest }) => verdicts.push(latest.state.verdict),
  });
  expect(verdicts).toMatchObject([{ basis: 'holdout', pValue: null }]);
  expect(state).toMatchObject({ models: 500, size: 3, holdout: { open: true, periods: 1214, models: 3 } });
  expect(state.pValue).toBeLessThan(0.05);
  expect(state.verdict).toMatchObject({ basis: 'holdout', pValue: state.holdout.pValue });
  expect(await server.client().getEntry(slug, 1)).toMatchObject({ search: 'adaptive' });
  const { items } = await server.client().listModels(slug, { limit: 1 });
  expect(Object.keys(items[0].params)).toHaveLength(60);
  expect(await runClimb(options)).toEqual({ slug, state });
});

test('a hill climb that broke off before its closing resumes', async () => {
  const options = await climbOptions({ from: '2005-01-01', to: '2005-12-31' });
  const onProgress = () => {
    throw new Error('stopped');
  };
  await expect(runClimb({ ...options, onProgress })).rejects.toThrow('stopped');
  expect((await runClimb(options)).state).toMatchObject({ models: 500, size: 3, holdout: { open: true } });
});

test('the replay earns what its finalists did on the held days, says what it is, and adds nothing twice', async () => {
  const options = await climbOptions({ from: '2006-01-01', to: '2006-12-31' });
  const climb = await runClimb(options);
  const { slug, state } = await runReplay(options, climb);
  const { periods, finalists } = climb.state.holdout;
  expect(state).toMatchObject({ closed: true, rounds: { scored: periods } });
  expect(state.entrants).toHaveLength(finalists.length);
  for (const { name, advantage } of finalists)
    expect(state.entrants.find((entrant) => entrant.name === name).advantage).toBeCloseTo(advantage, 12);
  expect(state.verdict.caveats).toContainEqual(expect.stringMatching(/^Late deadlines/));
  expect((await server.client().forward(slug).project()).description).toMatch(/^This is a replay/);
  expect(await runReplay(options, climb)).toEqual({ slug, state });
});

test('the hill climb is left out when the days are too few for a holdout', async () => {
  expect(await runClimb(await climbOptions({ from: '2001-01-01', to: '2001-01-31' }))).toBeUndefined();
});
