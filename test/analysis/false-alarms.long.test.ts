import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadMarket } from '../../examples/prices.ts';
import { calendarRules, technicalRules } from '../../examples/rules/index.ts';
import { findLikelyMistakes } from '../../src/analysis/likely-mistakes.ts';
import { defineStudy } from '../../src/stats/snooping/study/define.ts';
import { readTable } from '../../src/tables/read.ts';

const DATA = '../shared/data';
const ALARM = /looks-like-levels|looks-ahead|signed-errors/;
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

function alarmRate(files) {
  let [count, alarms] = [0, 0];
  for (const [study, batch] of files) {
    count++;
    if (findLikelyMistakes(study, batch).some(({ code }) => ALARM.test(code))) alarms++;
  }
  console.log(`${alarms} false alarms in ${count} files`);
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
