import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadMarket } from '../../examples/prices.ts';
import { calendarRules, technicalRules } from '../../examples/rules/index.ts';
import { findLikelyMistakes } from '../../src/analysis/likely-mistakes.ts';
import { defineStudy } from '../../src/stats/snooping/study/define.ts';
import { readTable } from '../../src/tables/read.ts';
import { seededNormal } from '../support/random.ts';

const DATA = '../shared/data';
const ALARM = /looks-like-levels|looks-ahead|signed-errors|negated-losses|dated-by-origin|direction-of/;
const windows = (length, size) =>
  Array.from({ length: Math.floor(length / size) }, (_, k) => [k * size, (k + 1) * size]);

/** Files of ten models each, as positions, returns and losses, over stretches of several lengths. */
function* cleanFiles(models, target, sizes) {
  for (const [start, end] of sizes.flatMap((size) => windows(target.length, size))) {
    const y = target.slice(start, end);
    const n = y.length;
    const studies = {
      position: defineStudy({ input: 'position', n, target: y }),
      performance: defineStudy({ input: 'performance', n }),
      loss: defineStudy({ input: 'loss', n, benchmark: y.map(Math.abs) }),
    };
    for (const [first, last] of windows(models.length, 10)) {
      const held = models
        .slice(first, last)
        .map(({ name, values }) => ({ name, series: Int8Array.from(values.slice(start, end)) }));
      const turned = (value) =>
        held.map(({ name, series }) => ({ name, series: y.map((r, t) => value(r, series[t])) }));
      yield [studies.position, held];
      yield [studies.performance, turned((r, x) => r * x)];
      yield [studies.loss, turned((r, x) => (r - x / 1000) ** 2)];
    }
  }
}

function alarmRate(files, what = 'clean files', alarm = ALARM) {
  let [count, alarms] = [0, 0];
  for (const [study, batch] of files) {
    count++;
    if (findLikelyMistakes(study, batch).some(({ code }) => alarm.test(code))) alarms++;
  }
  console.log(`${what}: ${alarms} of ${count} have a warning`);
  return alarms / count;
}

async function ruleFiles(path, options, sizes) {
  const { prices, first } = await loadMarket(path, options);
  const target = Float64Array.from(
    prices.dates.slice(first),
    (_, k) => prices.close[first + k] / prices.close[first + k - 1] - 1,
  );
  return cleanFiles([...calendarRules(prices, first), ...technicalRules(prices, first)], target, sizes);
}

test("under 1% of clean files of the demo's rules raise an alarm", async () => {
  expect(
    alarmRate(await ruleFiles('node_modules/vega-datasets/data/sp500-2000.csv', {}, [250, 4800])),
  ).toBeLessThan(0.01);
});

test.skipIf(!existsSync(DATA))(
  'nor do the same rules on the Dow, when its returns were autocorrelated',
  async () => {
    const files = await ruleFiles(
      `${DATA}/djia_measuringworth_1885_2019.csv`,
      { from: '1940-01-01', to: '1979-12-31' },
      [2500],
    );
    expect(alarmRate(files)).toBeLessThan(0.01);
  },
);

test.skipIf(!existsSync(DATA))('nor do published monthly returns, bills among them', async () => {
  const options = {
    columns: ['CRSP_SPvw', 'Rfree', 'ltr', 'corpr', 'infl'],
    from: '1926-01',
    dropMissing: true,
  };
  const { columns, rows } = await readTable(readFileSync(`${DATA}/goyal_welch_monthly_2018.csv`), options);
  const files = [24, 60, 240, 1000].flatMap((n) =>
    windows(rows, n).map(([start, end]) => [
      defineStudy({ input: 'performance', n }),
      columns.map(({ name, values }) => ({ name, series: values.slice(start, end) })),
    ]),
  );
  expect(alarmRate(files)).toBeLessThan(0.01);
});

const VEGA = 'node_modules/vega-datasets/data';
const mean = (x) => x.reduce((sum, value) => sum + value, 0) / x.length;
const changes = (x) => x.slice(1).map((value, t) => value - x[t]);
const columnsIn = async (path, options = {}) =>
  (await readTable(readFileSync(path), options)).columns.map(({ values }) => values.filter(Number.isFinite));

/** Files cut from whole columns, of which the first is the benchmark. */
function* stretches(settings, [benchmark, ...models], sizes, target?) {
  for (const [start, end] of sizes.flatMap((size) => windows(benchmark.length, size))) {
    const cut = (values) => values && Float64Array.from(values.slice(start, end));
    yield [
      defineStudy({ ...settings, n: end - start, benchmark: cut(benchmark), target: cut(target) }),
      models.map((values, k) => ({ name: `m${k}`, series: cut(values) })),
    ];
  }
}

function smoothed(values, weight, level = values[0]) {
  return values.map((x) => {
    level += weight * (x - level);
    return level;
  });
}

const PAST = 24;
/** Each takes the last 24 values and a horizon. */
const METHODS = {
  mean: (past) => mean(past),
  naive: (past) => past.at(-1),
  drift: (past, h) => past.at(-1) + (h * (past.at(-1) - past[0])) / (PAST - 1),
  moving: (past) => mean(past.slice(-3)),
  smoothed: (past) => smoothed(past, 0.3).at(-1),
  seasonal: (past, h) => past.at(h - 13),
  autoregressive(past, h) {
    const level = mean(past);
    const x = past.map((value) => value - level);
    const root = mean(x.map((value, t) => value * (x[t - 1] ?? 0))) / mean(x.map((value) => value * value));
    return level + (root || 0) ** h * x.at(-1);
  },
};

function* forecastFiles(targets, { byOrigin }) {
  for (const y of targets.flatMap((levels) => [levels, changes(levels)])) {
    for (const h of [1, 3, 12]) {
      const origins = [...y.keys()].slice(PAST - 1, -h);
      const forecasts = Object.values(METHODS).map((method) =>
        origins.map((t) => method(y.slice(t + 1 - PAST, t + 1), h)),
      );
      const target = origins.map((t) => y[byOrigin ? t : t + h]);
      yield* stretches({ input: 'forecast' }, forecasts, [30, 80, 500], target);
    }
  }
}

function judgeDating(what, targets) {
  const rate = (label, byOrigin) =>
    alarmRate(forecastFiles(targets, { byOrigin }), `${what}, ${label}`, /dated-by/);
  expect(rate('dated by target', false)).toBeLessThan(0.01);
  expect(rate('dated by origin', true)).toBeGreaterThan(0.9);
}

const closes = async () => (await columnsIn(`${VEGA}/sp500-2000.csv`, { columns: ['close'] }))[0];
const returns = async () => changes((await closes()).map(Math.log));

test('forecasts of weather, CO₂ and prices are warned of only when dated by their origin', async () => {
  judgeDating('weather, CO₂ and prices', [
    ...(await columnsIn(`${VEGA}/seattle-weather.csv`, { columns: ['precipitation', 'temp_max', 'wind'] })),
    ...(await columnsIn(`${VEGA}/co2-concentration.csv`, { columns: ['CO2'] })),
    await closes(),
  ]);
});

test.skipIf(!existsSync(DATA))('and so are those of every eighth series of FRED-MD', async () => {
  const columns = await columnsIn(`${DATA}/fredmd_2019-09.csv`, { from: '1960-01' });
  judgeDating(
    'FRED-MD',
    columns.filter((_, k) => k % 8 === 0),
  );
});

test('a forecast from other data is found if it has skill enough', async () => {
  const y = await returns();
  const [normal, size] = [seededNormal('skill'), Math.sqrt(mean(y.map((r) => r * r)))];
  const rates = [0.3, 0.5, 0.7].map((skill) => {
    const volatility = smoothed(
      y.map((r) => r * r),
      0.06,
      size ** 2,
    ).map(Math.sqrt);
    const x = y.map((r, t) => skill * (skill * r + Math.sqrt(1 - skill ** 2) * volatility[t] * normal()));
    const files = (forecast, n) =>
      stretches({ input: 'forecast', measures: ['direction'] }, [forecast.map(() => 0), forecast], [n], y);
    return [80, 250].map((n) => {
      expect(alarmRate(files(x, n), `correlation ${skill}, n = ${n}, by target`)).toBeLessThan(0.01);
      return alarmRate(files(x.slice(1), n), `correlation ${skill}, n = ${n}, by origin`, /dated-by/);
    });
  });
  expect(rates[2][0]).toBeGreaterThan(0.8);
  expect(rates[1][1]).toBeGreaterThan(0.8);
});

test('negated losses are told from true ones that are all negative', async () => {
  const y = await returns();
  const squares = y.map((r) => r * r);
  const variances = [0.01, 0.06, 0.2].map((weight) => [1e-4, ...smoothed(squares, weight, 1e-4)]);
  const losses = (loss) => variances.map((x) => y.map((r, t) => loss(r, x[t])));
  const folds = (columns) =>
    columns.map((x) => windows(x.length, 20).map(([start, end]) => mean(x.slice(start, end))));
  const rate = (what, kinds) =>
    alarmRate(
      kinds.flatMap((columns) => [...stretches({ input: 'loss' }, columns, [24, 80, 250])]),
      what,
      /negated/,
    );
  const qlike = losses((r, x) => (r * r) / x + Math.log(x));
  const negated = [
    losses((r, x) => -((r * r - x) ** 2)),
    losses((r, x) => -Math.abs(Math.abs(r) - Math.sqrt(x))),
  ];
  expect(rate('daily QLIKE', [qlike])).toBeLessThan(0.01);
  expect(rate('daily negated errors', negated)).toBeGreaterThan(0.99);
  // Averaging takes the tail away from both, so these are the hard cases.
  expect(rate('QLIKE by 20 days', [folds(qlike)])).toBeLessThan(
    rate('negated by 20 days', negated.map(folds)),
  );
});

test.skipIf(!existsSync(DATA))('bills are not taken for another unit, and percent still is', async () => {
  const options = { columns: ['Rfree', 'CRSP_SPvw', 'ltr'], from: '1926-01' };
  const [bills, shares, bonds] = await columnsIn(`${DATA}/goyal_welch_monthly_2018.csv`, options);
  const percent = (x) => x.map((value) => 100 * value);
  const rate = (what, ...tables) =>
    alarmRate(
      tables.flatMap((columns) => [...stretches({ input: 'performance' }, columns, [24, 60, 240])]),
      what,
      /different-scale/,
    );
  const tables = [
    [bills, shares, bonds],
    [shares, bills, bonds],
    [bills.map(() => 0), bills, shares],
  ];
  expect(rate('beside bills', ...tables, ...tables.map((columns) => columns.map(percent)))).toBeLessThan(
    0.01,
  );
  expect(rate('one in percent', [bills, percent(shares), bonds])).toBeGreaterThan(0.9);
});
