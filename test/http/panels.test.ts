import { describe, expect, test } from 'vitest';
import { clarkWest, dieboldMariano, nestedAccuracy, realityCheck } from '../../sdk/stats.ts';
import { run, useScratch } from '../support/command.ts';
import { exportOf, verifyFiles } from '../support/exports.ts';
import { days, noise, toCsv } from '../support/models.ts';
import { useSharedServer } from '../support/server.ts';

const server = useSharedServer();
const scratch = useScratch();
const N = 60;
const FORM = { actual: 'y', benchmark: 'naive', candidate: 'model' };
/** The last series starts ten periods late. */
const series = ['north', 'south', 'west'].map((id, k) => {
  const start = k === 2 ? 10 : 0;
  const [y, naive, model] = noise(3, N - start, id).map(({ values }) => values);
  return { id, start, data: { y, naive, model } };
});
const stacked = (column) => series.flatMap(({ data }) => data[column]);
const panel = {
  periods: series.flatMap(({ start }) => days(N).slice(start)),
  data: {
    id: series.flatMap(({ id, data }) => data.y.map(() => id)),
    y: stacked('y'),
    naive: stacked('naive'),
    model: stacked('model'),
  },
};
const file = Buffer.from(
  toCsv(
    Object.entries(panel.data).map(([name, values]) => ({ name, values })),
    panel.periods,
  ),
);
const averaged = (loss) =>
  days(N).map((_, t) => {
    const losses = series
      .filter(({ start }) => t >= start)
      .map(({ data, start }) => loss(...Object.values(data).map((column) => column[t - start])));
    return losses.reduce((sum, x) => sum + x) / losses.length;
  });
const losses = {
  naive: averaged((y, naive) => (y - naive) ** 2),
  model: averaged((y, _, model) => (y - model) ** 2),
};
const close = ({ statistic, pValue }) => ({
  statistic: expect.closeTo(statistic, 8),
  pValue: expect.closeTo(pValue, 8),
});

describe('averageOver tests the average loss of each period', () => {
  const ready = { benchmarkLoss: 'naive', candidateLoss: 'model' };
  const adjusted = {
    ...losses,
    model: averaged((y, naive, model) => (y - model) ** 2 - (naive - model) ** 2),
  };

  test('in the two-forecast tests', () => {
    const request = { ...panel, ...FORM, averageOver: 'id' };
    expect(dieboldMariano(request)).toMatchObject({
      ...close(dieboldMariano({ data: losses, ...ready })),
      scored: { n: N },
    });
    const expected = close(clarkWest({ data: adjusted, ...ready }));
    expect([clarkWest(request), nestedAccuracy(request).clarkWest]).toMatchObject([expected, expected]);
    expect(dieboldMariano({ ...request, from: days(N)[20] }).scored.n).toBe(N - 20);
  });

  test('in a Reality Check', () => {
    const expected = realityCheck({ input: 'loss', data: losses, benchmark: 'naive' });
    expect(
      realityCheck({ ...panel, input: 'forecast', target: 'y', benchmark: 'naive', averageOver: 'id' }),
    ).toMatchObject({ ...close(expected), measure: 'mse', models: 1 });
  });

  test('when recorded and rerun, but not in format 1', async () => {
    const [{ client, slug }, old] = [await server.project(), await server.project({ ledgerFormat: 1 })];
    const request = { file, ...FORM, averageOver: 'id' };
    await client.recordTest(slug, 'diebold-mariano', request);
    await client.recordTest(slug, 'reality-check', {
      file,
      input: 'forecast',
      target: 'y',
      benchmark: 'naive',
      averageOver: 'id',
    });
    expect((await verifyFiles(await exportOf(client, slug))).tests).toHaveLength(2);
    await expect(old.client.recordTest(old.slug, 'diebold-mariano', request)).rejects.toThrow(
      /averageOver.*format 2/,
    );
  });
});

test('where picks one series, and by gives each with a caution', async () => {
  const { client } = await server.team();
  const each = series.map(({ id, data }) => ({ group: id, ...close(dieboldMariano({ data, ...FORM })) }));
  expect(await client.test('diebold-mariano', { file, ...FORM, where: ['id=west'] })).toMatchObject(
    close(dieboldMariano({ data: series[2].data, ...FORM })),
  );
  expect(await client.test('diebold-mariano', { file, ...FORM, by: 'id' })).toMatchObject({ groups: each });
  expect(dieboldMariano({ ...panel, ...FORM, by: 'id' })).toMatchObject({ groups: each });
  const { stdout } = await run(['check', scratch('panel.csv', file), '--input', 'performance', '--by', 'id']);
  expect(stdout).toMatch(
    /not adjusted for the number of groups[\s\S]*\nnorth +60 [^\n]*\nsouth +60 [^\n]*\nwest +50 /,
  );
});

test.each([
  [{}, /repeated.*Setting where.*Setting averageOver.*Setting by/],
  [{ where: ['id=east'] }, /No row has id=east.*"north"/],
  [{ where: ['id'] }, /must be COLUMN=VALUE/],
  [{ by: 'id', horizon: 65 }, /Where id is "north": horizon/],
])('%j is refused', async (options, cause) => {
  await expect(
    (await server.team()).client.test('diebold-mariano', { file, ...FORM, ...options }),
  ).rejects.toThrow(cause);
});

test('one column with a comma in its name may be averaged over, unquoted', async () => {
  const { token } = await server.team();
  const post = async (averageOver, body) => {
    const query = new URLSearchParams({ ...FORM, averageOver });
    return (await server.call('POST', `/v1/tests/diebold-mariano?${query}`, { token, body })).json;
  };
  const renamed = Buffer.from(file.toString().replace(/\bid\b/, '"city, state"'));
  expect(await post('city, state', renamed)).toMatchObject({
    statistic: (await post('id', file)).statistic,
    options: { averageOver: 'city, state' },
  });
  expect((await post('city,country', renamed)).detail).toContain('There is no column "city"');
});
