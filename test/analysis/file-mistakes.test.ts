import { describe, expect, test } from 'vitest';
import { sealModels } from '../../sdk/index.ts';
import * as stats from '../../sdk/stats.ts';
import { testRecordedIn } from '../../src/analysis/search/recorded/index.ts';
import { conform } from '../../src/ledger/json.ts';
import { datasetOf } from '../../src/tables/dataset.ts';
import { exportOf, verifyFiles } from '../support/exports.ts';
import { days, noise } from '../support/models.ts';
import { useSharedServer } from '../support/server.ts';

const server = useSharedServer();
const TESTS = { ...stats };
const n = 120;
const periods = days(n);
const [y, a, b] = noise(3, n, 'files').map(({ values }) => values);
const codes = ({ notices }) => notices.map(({ code }) => code);
const noticeIn = ({ notices }, code) => notices.find((said) => said.code === code);
const early = (values, rows) => values.map((_, t) => values[(t + rows) % n]);
const dated = { y, naive: a.map((x) => x / 5), model: y.map((x, t) => 0.8 * x + b[t] / 3) };
const byOrigin = (rows) => ({ y, naive: early(dated.naive, rows), model: early(dated.model, rows) });
const later = (rows) => Object.fromEntries(Object.entries(dated).map(([name, x]) => [name, x.slice(rows)]));

const TWO = { actual: 'y', benchmark: 'naive', candidate: 'model' };
const MANY = { input: 'forecast', target: 'y', benchmark: 'naive' };
const withVariance = (data) => ({ ...data, variance: data.y.map(() => 1) });
const FEE = {
  target: 'y',
  benchmarkMean: 'naive',
  candidateMean: 'model',
  benchmarkVariance: 'variance',
  candidateVariance: 'variance',
  B: 19,
};

describe.each([
  ['dieboldMariano', (data) => ({ data, ...TWO })],
  ['clarkWest', (data) => ({ data, ...TWO })],
  ['nestedAccuracy', (data) => ({ data, ...TWO })],
  ['performanceFee', (data) => ({ data: withVariance(data), ...FEE })],
  ['realityCheck', (data) => ({ data, ...MANY })],
  ['sequential', (data) => ({ data, ...MANY, measure: 'mae' })],
])('%s', (name, request) => {
  test.each([1, 3])('finds forecasts that stand %i rows early, and its remedy mends them', (rows) => {
    const { remedies } = noticeIn(TESTS[name](request(byOrigin(rows))), 'dated-by-origin');
    expect(remedies).toMatchObject([{ option: 'shift', value: rows }]);
    const shifted = TESTS[name]({ ...request(byOrigin(rows)), shift: rows });
    expect(shifted.statistic).toBe(TESTS[name](request(later(rows))).statistic);
    expect(shifted.sample.n).toBe(n - rows);
    expect(codes(shifted)).not.toContain('dated-by-origin');
  });
});

test('a shift draws on the rows before from, and stays within each series of a panel', () => {
  const range = { periods, ...TWO, from: periods[10], to: periods[99] };
  expect(stats.dieboldMariano({ data: byOrigin(2), ...range, shift: 2 })).toMatchObject({
    statistic: stats.dieboldMariano({ data: dated, ...range }).statistic,
    sample: { n: 90, first: periods[10] },
  });
  // The second series is the first's mirror, and starts 20 periods late.
  const panel = (data, skip) => ({
    data: {
      ...Object.fromEntries(
        Object.entries<number[]>(data).map(([name, x]) => [
          name,
          [...x.slice(skip), ...x.slice(20 + skip).map((value) => -2 * value)],
        ]),
      ),
      id: [...periods.slice(skip).map(() => 1), ...periods.slice(20 + skip).map(() => 2)],
    },
    periods: [...periods.slice(skip), ...periods.slice(20 + skip)],
    averageOver: 'id',
  });
  for (const [name, options] of [
    ['dieboldMariano', TWO],
    ['sequential', { ...MANY, measure: 'mae' }],
  ] as [string, object][]) {
    expect(codes(TESTS[name]({ ...panel(byOrigin(1), 0), ...options }))).toContain('dated-by-origin');
    expect(TESTS[name]({ ...panel(byOrigin(1), 0), ...options, shift: 1 }).statistic).toBe(
      TESTS[name]({ ...panel(dated, 1), ...options }).statistic,
    );
  }
});

test('a panel is warned once, and not for one series of several that never changes sign', () => {
  const warnings = (...offsets) => {
    const stacked = (values) => offsets.flatMap(() => values);
    const data = {
      id: offsets.flatMap((_, k) => y.map(() => k)),
      y: offsets.flatMap((offset) => y.map((x) => x + offset)),
      naive: stacked(a),
      model: stacked(b),
    };
    const panel = { periods: stacked(periods), averageOver: 'id', measure: 'direction' };
    return codes(TESTS.realityCheck({ data, ...MANY, ...panel } as never));
  };
  expect(warnings(0, 0, 10)).toEqual([]);
  expect(warnings(0, 10, 10)).toEqual(['direction-of-levels']);
});

test('a shift is refused where no forecasts are given, no row is left, or the format lacks it', () => {
  const data = dated;
  const losses = { benchmarkLoss: 'naive', candidateLoss: 'model' };
  expect(() => stats.dieboldMariano({ data, ...losses, shift: 1 })).toThrow('the loss form');
  expect(() => stats.clarkWest({ data, target: 'y', extra: ['model'], shift: 1 })).toThrow('regression form');
  expect(() => stats.performanceFee({ data, target: 'y', extra: ['model'], shift: 1 })).toThrow('horizon');
  expect(() => stats.dieboldMariano({ data, ...TWO, shift: n })).toThrow('leaves none');
  expect(() => conform(testRecordedIn(2, 'diebold-mariano').options, { ...TWO, shift: 1 })).toThrow(
    'format 3',
  );
});

test('a naive forecast at its origin copies the target, and is offered the shift', () => {
  const data = { ...dated, naive: y };
  expect(() => stats.dieboldMariano({ data, ...TWO })).toThrow(/perfect fit.*shift/);
  expect(
    noticeIn(stats.realityCheck({ data, ...MANY, input: 'forecast' }), 'dated-by-origin').message,
  ).toContain('the benchmark');
});

test('the tests of two forecasts warn of negated losses, and of a direction that says nothing', () => {
  const losses = (sign) => ({
    data: { a: a.map((x) => sign * x * x - 20), b: b.map((x) => sign * x * x - 20) },
  });
  const form = { benchmarkLoss: 'a', candidateLoss: 'b' };
  for (const run of [stats.dieboldMariano, stats.clarkWest]) {
    expect(codes(run({ ...losses(-1), ...form }))).toContain('negated-losses');
    expect(codes(run({ ...losses(1), ...form }))).not.toContain('negated-losses');
  }
  const byDirection = (actual) =>
    stats
      .dieboldMariano({ data: { ...dated, y: actual }, ...TWO, loss: 'direction' })
      .notices.filter(({ code }) => code.startsWith('direction'));
  expect(byDirection(y)).toEqual([]);
  expect(byDirection(y.map((x) => x - 50))).toMatchObject([{ code: 'direction-of-levels' }]);
  expect(byDirection(y.map((x) => Number(x > 0)))).toMatchObject([
    { code: 'direction-of-labels', remedies: [{ option: 'loss', value: 'absolute' }] },
  ]);
});

test('only a finding against no benchmark is said to have beaten zero', () => {
  const warns = (request) =>
    [stats.realityCheck, stats.deflatedSharpe].map((run) =>
      codes(run({ input: 'performance', ...request })).includes('beats-only-zero'),
    );
  const gains = a.map((x) => x + 1);
  expect(warns({ data: { gains } })).toEqual([true, true]);
  expect(warns({ data: { gains, b }, benchmark: 'b' })).toEqual([false, false]);
  expect(warns({ data: { losses: gains.map((x) => -x) } })).toEqual([false, false]);
});

describe('in a project', () => {
  const negated = (values) => values.map((x) => -x * x);

  test('the creation, a contribution and a sealing warn of negated losses, whatever is held', async () => {
    const held = (values) => [...negated(values).slice(0, 80), ...values.slice(80).map(Math.abs)];
    const { client } = await server.team();
    const slug = 'negated-losses';
    const made = await client.createProject({
      slug,
      title: slug,
      input: 'loss',
      benchmark: held(a),
      holdout: 40,
    });
    const models = [{ name: 'm', values: held(b) }];
    const replies = [
      made,
      await client.submit(slug, models),
      await sealModels(await client.getProject(slug), models),
    ];
    for (const reply of replies) expect(codes(reply)).toContain('negated-losses');
  });

  test("a contribution is warned of its own dating, and the creation of the benchmark's", async () => {
    const { client } = await server.team();
    const slug = 'dated-by-origin';
    const benchmark = early(dated.model, 1);
    const made = await client.createProject({ slug, title: slug, input: 'forecast', target: y, benchmark });
    expect(noticeIn(made, 'dated-by-origin').remedies).toEqual([]);
    expect(codes(await client.submit(slug, { dated: dated.model }))).toEqual([]);
    expect(codes(await client.submit(slug, { early: early(dated.model, 2) }))).toEqual(['dated-by-origin']);
    const shifted = await client.submit(slug, { shifted: [...dated.model, 0] }, { shift: 1 });
    expect(codes(shifted)).toEqual([]);
  });

  test('the creation warns of direction by the search periods', async () => {
    const { client } = await server.team();
    const target = y.map((x, t) => (t < 80 ? Number(x > 0) : x));
    const settings = { input: 'forecast', target, benchmark: a, holdout: 40 } as const;
    const made = await client.createProject({
      slug: 'labels',
      title: 'Labels',
      ...settings,
      measures: ['direction'],
    });
    expect(noticeIn(made, 'direction-of-labels').remedies).toMatchObject([
      { option: 'measures', value: 'mae' },
    ]);
  });
});

describe('deflated-sharpe on identical trials', () => {
  const distinct = { y, a, b };
  const data = { ...distinct, again: a, andAgain: a };
  const input = 'performance';
  const figures = ({ probability, sharpeVariance, trials }) => ({ probability, sharpeVariance, trials });

  test('counts them once, unless asked otherwise', () => {
    const result = stats.deflatedSharpe({ data, input });
    expect(figures(result)).toEqual(figures(stats.deflatedSharpe({ data: distinct, input })));
    expect(result.models).toBe(5);
    expect(noticeIn(result, 'identical-trials').message).toMatch(/"again", "andAgain".*3 distinct models/);
    expect(stats.deflatedSharpe({ data: { a, twice: a.map((x) => 2 * x) }, input }).trials).toBe(2);
  });

  test('counts each in a record of format 2', () => {
    const recorded = testRecordedIn(2, 'deflated-sharpe');
    const columns = Object.entries(data).map(([name, x]) => ({ name, values: Float64Array.from(x) }));
    const result = recorded.run(datasetOf({ columns }), conform(recorded.options, { input }));
    const nearly = (gap) => a.map((x, t) => (t ? x : x + gap));
    const apart = stats.deflatedSharpe({
      data: { ...data, again: nearly(1e-12), andAgain: nearly(2e-12) },
      input,
    });
    for (const each of [result, stats.deflatedSharpe({ data, input, repeats: 'each' })])
      expect(each).toMatchObject({ trials: 5, sharpeVariance: expect.closeTo(apart.sharpeVariance, 10) });
  });

  test.each([
    [2, 7],
    [3, 5],
  ])('a project in format %i records %i trials, the sealed among them', async (ledgerFormat, trials) => {
    const { client, slug } = await server.project({ periods, ledgerFormat });
    await client.submit(slug, data);
    const { summaries } = await sealModels(await client.getProject(slug), noise(2, n, 'sealed'));
    await client.submitSummaries(slug, summaries);
    const { result } = await client.recordTest(slug, 'deflated-sharpe', { project: slug });
    expect(result.trials).toBe(trials);
    expect((await verifyFiles(await exportOf(client, slug))).tests).toHaveLength(1);
  });
});
