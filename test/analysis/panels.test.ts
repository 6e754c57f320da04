import { describe, expect, test } from 'vitest';
import { dieboldMariano, realityCheck, sequential } from '../../sdk/stats.ts';
import { realityCheck as declared } from '../../src/analysis/search/reality-check/index.ts';
import { reducePanel } from '../../src/analysis/search/reality-check/panel.ts';
import { testRecordedIn } from '../../src/analysis/search/recorded/index.ts';
import { inlineTables } from '../../src/requests/test-tables.ts';
import { datasetOf } from '../../src/tables/dataset.ts';
import { run, useScratch } from '../support/command.ts';
import { days, noise } from '../support/models.ts';

const scratch = useScratch();
const N = 60;
const DAYS = days(N);
const sum = (values) => values.reduce((total, x) => total + x, 0);
const mean = (values) => sum(values) / values.length;
const close = ({ statistic, pValue }) => ({
  statistic: expect.closeTo(statistic, 9),
  pValue: expect.closeTo(pValue, 9),
});
const codes = (reply) => reply.notices.map(({ code }) => code);

/** A row for each day, made of three normal draws of the given size. */
function rowsOf(seed, size, make) {
  const draws = noise(3, N, seed);
  return DAYS.map((day, t) => ({ day, ...make(...draws.map(({ values }) => size * values[t])) }));
}
const inline = (rows) => ({
  periods: rows.map(({ day }) => day),
  data: Object.fromEntries(
    Object.keys(rows[0]).flatMap((name) => (name === 'day' ? [] : [[name, rows.map((row) => row[name])]])),
  ),
});
const csv = (rows) => [Object.keys(rows[0]), ...rows.map(Object.values)].map((row) => row.join()).join('\n');
const daily = (rows, reduce) => DAYS.map((day) => reduce(rows.filter((row) => row.day === day)));
const averaged = (rows, loss) =>
  Object.fromEntries(
    ['naive', 'model'].map((name) => [
      name,
      daily(rows, (own) => mean(own.map((row) => loss(row, row[name])))),
    ]),
  );
const squared = ({ y }, x) => (y - x) ** 2;
const forecasts = (sizes) =>
  sizes.flatMap((size, k) => rowsOf(`s${k}`, size, (y, naive, model) => ({ id: `s${k}`, y, naive, model })));

const CHECK = { input: 'forecast', target: 'y', benchmark: 'naive', averageOver: 'id' } as const;
const PAIR = { actual: 'y', benchmark: 'naive', candidate: 'model', averageOver: 'id' };
const checkLosses = (data, more = {}) => realityCheck({ input: 'loss', data, benchmark: 'naive', ...more });
const pairLosses = (data) => dieboldMariano({ data, benchmarkLoss: 'naive', candidateLoss: 'model' });

describe('relative', () => {
  const rows = forecasts([1000, 1, 2]);
  const divisor = (id, n) =>
    mean(
      rows
        .filter((row) => row.id === id)
        .slice(0, n)
        .map((row) => squared(row, row.naive)),
    );
  const twin = (n) => averaged(rows, (row, x) => squared(row, x) / divisor(row.id, n));
  const reduce = (own, options) => {
    const { tables } = inlineTables(declared, CHECK, {
      options: {},
      stored: {},
      read: {},
      source: inline(own),
    });
    return reducePanel(datasetOf(tables[0].rows), { ...CHECK, relative: true, ...options });
  };

  test("divides by the benchmark's mean loss on each series", () => {
    expect(realityCheck({ ...inline(rows), ...CHECK, relative: true })).toMatchObject(
      close(checkLosses(twin(N))),
    );
    expect(dieboldMariano({ ...inline(rows), ...PAIR, relative: true })).toMatchObject(
      close(pairLosses(twin(N))),
    );
  });

  test("gives a series' windows one divisor", () => {
    const windows = rows.flatMap((row, k) => [1, 2].map((h) => ({ ...row, cutoff: (k % N) + 10 - h })));
    const request = { ...inline(windows), averageOver: ['id', 'cutoff'], relative: true };
    expect(realityCheck({ ...CHECK, ...request, holdout: 20 })).toMatchObject(
      close(checkLosses(twin(40), { holdout: 20 })),
    );
    expect(dieboldMariano({ ...PAIR, ...request })).toMatchObject(close(pairLosses(twin(N))));
    expect(sequential({ ...CHECK, ...request, measure: 'mae' }).entrants[0].total).not.toBe(0);
  });

  test('takes nothing from a holdout', () => {
    const found = realityCheck({ ...inline(rows), ...CHECK, relative: true, holdout: 20 });
    const expected = checkLosses(twin(40), { holdout: 20 });
    expect(found).toMatchObject({
      ...close(expected),
      holdout: { V: expect.closeTo(expected.holdout?.V ?? 0, 9) },
    });
    const late = rows.filter(({ id, day }) => id !== 's2' || day >= DAYS[45]);
    expect(() => reduce(late, { holdout: 20 })).toThrow(/"s2" starts in the holdout/);
  });

  test('gives its divisors', () => {
    const { series, divisors = [] } = reduce(rows, { holdout: 20 });
    expect(series).toEqual(['s0', 's1', 's2']);
    expect(divisors[1]).toBeCloseTo(divisor('s1', 40), 12);
  });

  test('is suggested where one series decides, and only there', () => {
    for (const reply of [
      (own, more = {}) => realityCheck({ ...inline(own), ...CHECK, ...more }),
      (own, more = {}) => dieboldMariano({ ...inline(own), ...PAIR, ...more }),
    ]) {
      expect(reply(rows).warnings.join()).toMatch(/"s0" has 100.*Setting relative/);
      expect(codes(reply(rows, { relative: true }))).not.toContain('deciding-series');
      expect(codes(reply(forecasts([1000, 800, 1])))).toContain('deciding-series');
      expect(codes(reply(forecasts([1, 1.5])))).not.toContain('deciding-series');
    }
  });

  test('in the sequential test uses earlier rounds alone, and ignores units', () => {
    const path = (own) => sequential({ ...inline(own), ...CHECK, measure: 'mae', relative: true }).path;
    const evidence = (own) => path(own).map((point) => point.evidence);
    const whole = evidence(rows);
    expect(new Set(whole).size).toBeGreaterThan(5);
    expect(evidence(rows.filter(({ day }) => day < DAYS[30]))).toEqual(whole.slice(0, 30));
    expect(evidence(forecasts([1, 1, 1]))).toEqual(whole.map((x) => expect.closeTo(x, 9)));
  });

  test.each([
    [{ averageOver: undefined, where: ['id=s0'] }, /needs averageOver/],
    [{ measure: 'direction' }, /no use with direction/],
    [{ input: 'performance', target: undefined }, /applies to losses and forecasts/],
  ])('is refused with %j', (options: object, cause) => {
    expect(() => realityCheck({ ...inline(rows), ...CHECK, relative: true, ...options })).toThrow(cause);
  });
});

test('a column of quantiles is averaged over', () => {
  const rows = forecasts([1, 2]).flatMap((row) =>
    [0.9, 0.25].map((tau) => ({ ...row, tau, naive: row.naive + tau, model: row.model - tau })),
  );
  const twin = averaged(rows, ({ y, tau }, x) => Math.max(tau * (y - x), (tau - 1) * (y - x)));
  const request = { ...inline(rows), quantile: 'tau' };
  expect(realityCheck({ ...request, ...CHECK, measure: 'pinball' })).toMatchObject(close(checkLosses(twin)));
  expect(dieboldMariano({ ...request, ...PAIR, loss: 'pinball' })).toMatchObject(close(pairLosses(twin)));
  const [{ total }] = sequential({ ...request, ...CHECK, measure: 'pinball' }).entrants;
  expect(total).toBeCloseTo(sum(twin.naive) - sum(twin.model), 9);
  expect(() => realityCheck({ ...request, ...CHECK, averageOver: 'tau', quantile: 'id' })).toThrow(
    /"id" holds "s0".*between 0 and 1/,
  );
});

test('overlapping windows are refused by their column, and then averaged however short they are', async () => {
  const rows = forecasts([1, 2]).flatMap((row, k) =>
    [1, 2].map((h) => ({ ...row, cutoff: (k % N) + 10 - h, model: row.model * h })),
  );
  const args = ['check', scratch('windows.csv', csv(rows)), '--json', '--input', 'forecast', '--target', 'y'];
  const check = (names) => run([...args, '--benchmark', 'naive', '--average-over', names]);
  const refused = await check('id');
  expect(refused.stdout + refused.stderr).toMatch(/differ in \\?"cutoff/);
  expect(JSON.parse((await check('id,cutoff')).stdout)).toMatchObject(
    close(checkLosses(averaged(rows, squared))),
  );
});

test.each([
  ['hours', (t) => new Date(Date.UTC(2024, 0, 1, t)).toISOString().slice(0, 19)],
  ['days before months', (t) => DAYS[t].split('-').reverse().join('/')],
])('series of one row have the periods of the whole panel: %s', async (_, label) => {
  const all = forecasts([1, 2]);
  const rows = all.map((row, k) => ({ ...row, id: `window ${k}`, day: label(k % N) }));
  const expected = { ...close(checkLosses(averaged(all, squared))), sample: { n: N } };
  const flags = '--json --input forecast --target y --benchmark naive --average-over id'.split(' ');
  expect(JSON.parse((await run(['check', scratch('short.csv', csv(rows)), ...flags])).stdout)).toMatchObject(
    expected,
  );
  expect(realityCheck({ ...inline(rows), ...CHECK })).toMatchObject(expected);
});

describe('assets', () => {
  const OPTIONS = { input: 'weight', target: 'y', assets: 'id', cost: 0.002, riskFree: 0.0003 } as const;
  const asset = (id) => rowsOf(id, 0.01, (y, a, b) => ({ id, y, a: 0.3 + 20 * a, b: 30 * b }));
  // The last asset is listed late, halted for a while, and delisted.
  const rows = [...asset('x'), ...asset('y'), ...asset('z').filter((_, t) => t > 5 && t < 50 && t % 20 > 1)];
  const returns = (weightOf) => {
    let before = {};
    return daily(rows, (own) => {
      const now = Object.fromEntries(own.map((row) => [row.id, weightOf(row, own)]));
      const turn = sum(['x', 'y', 'z'].map((id) => Math.abs((now[id] ?? 0) - (before[id] ?? 0))));
      before = now;
      return Math.log((1.0003 + sum(own.map(({ id, y }) => now[id] * (y - 0.0003))) - 0.002 * turn) / 1.0003);
    });
  };

  test.each(['mean', 'sharpe'] as const)(
    'make one portfolio, set against equal weights by its %s',
    (measure) => {
      const data = {
        a: returns(({ a }) => a),
        b: returns(({ b }) => b),
        equal: returns((_, own) => 1 / own.length),
      };
      expect(realityCheck({ ...inline(rows), ...OPTIONS, measure })).toMatchObject(
        close(realityCheck({ data, input: 'performance', benchmark: 'equal', measure })),
      );
      const [{ total }] = sequential({ ...inline(rows), ...OPTIONS, reach: 0.08 }).entrants;
      expect(total).toBeCloseTo(sum(data.a) - sum(data.equal), 9);
    },
  );

  test('are ruined as one asset is, in a holdout too', () => {
    const own = asset('x').map((row, t) => (t === 50 ? { ...row, y: -0.5, a: 3 } : row));
    const alone = realityCheck({
      ...inline(own),
      ...OPTIONS,
      assets: undefined,
      where: ['id=x'],
      holdout: 20,
    });
    expect(alone.holdout?.finalists?.find(({ name }) => name === 'a')?.adjustedPValue).toBeNull();
    expect(realityCheck({ ...inline(own), ...OPTIONS, holdout: 20 }).holdout).toEqual(alone.holdout);
    expect(() => realityCheck({ ...inline(own), ...OPTIONS })).toThrow(/model "a".*ruins the portfolio/);
    const hedged = [...own, ...own.map((row) => ({ ...row, id: 'short', a: -row.a / 2 }))];
    expect(realityCheck({ ...inline(hedged), ...OPTIONS }).models).toBe(2);
  });
});

test('a group that is short or unreadable does not stop the others', async () => {
  const rows = forecasts([1, 1, 1]).filter(({ id, day }) => id !== 's0' || day < DAYS[2]);
  const file = scratch('groups.csv', csv([...rows, rows.at(-1)]));
  const flags = '--json --actual y --benchmark naive --candidate model --by id'.split(' ');
  const { groups, warnings } = JSON.parse((await run(['test', 'diebold-mariano', file, ...flags])).stdout);
  expect(groups).toMatchObject([{ group: 's1' }]);
  expect(warnings.join('\n')).toMatch(/"s2"\. Period .* is repeated.*\n.*"s0"\. There are too few rows/);
});

test('clusters need no dates, nor a column that names their rows', async () => {
  const all = forecasts([1, 1, 1]).filter((_, k) => k % 7 > 0);
  const rows = DAYS.flatMap((day, t) =>
    all
      .filter((row) => row.day === day)
      .map(({ y, naive, model }) => ({ passage: `p${t}`, y, naive, model })),
  );
  const expected = close(checkLosses(averaged(all, squared)));
  const check = async (own, over) => {
    const flags = `--json --input forecast --target y --benchmark naive --period-column passage --average-over ${over}`;
    return JSON.parse((await run(['check', scratch(`${over}.csv`, csv(own)), ...flags.split(' ')])).stdout);
  };
  expect(await check(rows, 'passage')).toMatchObject(expected);
  expect(
    await check(
      rows.map((row, question) => ({ question, ...row })),
      'question',
    ),
  ).toMatchObject(expected);
  const long = rows.flatMap((row) =>
    ['naive', 'model'].map((model) => ({ passage: row.passage, model, value: squared(row, row[model]) })),
  );
  const flags = '--json --input loss --benchmark naive --period-column passage --average-over passage'.split(
    ' ',
  );
  expect(JSON.parse((await run(['check', scratch('long.csv', csv(long)), ...flags])).stdout)).toMatchObject(
    expected,
  );
  const { data } = inline(rows);
  expect(realityCheck({ data, ...CHECK, averageOver: 'passage', periodColumn: 'passage' })).toMatchObject(
    expected,
  );
});

test.each([{ averageOver: ['id', 'cutoff'] }, { relative: true }, { assets: 'id' }, { quantile: 'tau' }])(
  'format 2 cannot record %j',
  (options) => {
    const parse = (given) => testRecordedIn(2, 'reality-check').options.safeParse({ ...CHECK, ...given });
    expect(parse(options).error?.message).toMatch(/format 3/);
    expect(parse({ averageOver: ['id'] }).data?.averageOver).toBe('id');
  },
);

test.each(['reality-check', 'overfitting'])(
  'format 2 refuses a short series in %s, as its release did',
  (name) => {
    const rows = forecasts([1, 1])
      .slice(0, N + 2)
      .map((row) => ({ ...row, other: -row.model }));
    const runIn = (format) => {
      const test = testRecordedIn(format, name);
      const { tables } = inlineTables(test, CHECK, {
        options: {},
        stored: {},
        read: {},
        source: inline(rows),
      });
      return test.run(datasetOf(tables[0].rows), test.options.parse(CHECK));
    };
    expect(runIn(3)).toMatchObject({ models: 2 });
    expect(() => runIn(2)).toThrow(/\b2\b/);
  },
);
