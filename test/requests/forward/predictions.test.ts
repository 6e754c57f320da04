import { describe, expect, test } from 'vitest';
import { readPredictionTable } from '../../../src/requests/forward/tables.ts';
import { csv, HUB, predicted, SINGLE, WEIGHTS } from './files.ts';

const NA = Number.NaN;
const DAY = '2027-01-04';

describe('weights', () => {
  test.each([
    ['wide, in another order', ['date,BBB,AAA', '2027-01-04,0.4,0.6'], DAY],
    ['wide, with no period', ['AAA,BBB', '0.6,0.4'], undefined],
    ["with pandas' index", [',AAA,BBB', '0,0.6,0.4'], undefined],
    ['with semicolons and percents', ['Datum;AAA;BBB', '04.01.2027;60%;40,0%'], DAY],
    ['long', ['date,ticker,weight', '2027-01-04,BBB,0.4', '2027-01-04,AAA,0.6'], DAY],
    ['long, under any names', ['stock,w', 'AAA,0.6', 'BBB,0.4'], undefined],
    ["as pandas' Series", [',0', 'AAA,0.6', 'BBB,0.4'], undefined],
    ['with the period across the top', ['ticker,2027-01-04', 'AAA,0.6', 'BBB,0.4'], DAY],
    ['without a header', ['2027-01-04,0.6,0.4'], DAY],
    ['as a bare list', ['[0.6, 0.4]'], undefined],
    ['as records', ['[{"period": "r1", "AAA": 0.6, "BBB": 0.4}]'], 'r1'],
    ['for a numbered round', ['round,AAA,BBB', '17,0.6,0.4'], '17'],
    ['for an hour', ['time,AAA,BBB', '2027-01-04 09:30,0.6,0.4'], '2027-01-04T09:30:00'],
  ])('are read %s', async (_, lines, period) => {
    expect((await predicted(WEIGHTS, csv(...lines))).rows).toEqual([[period, 'a', 0.6, 0.4]]);
  });

  test.each([
    [['AAA,BBB,CCC', '0.6,0.4,0'], /Column "CCC" is not a series of the project/],
    [['ticker,weight', 'AAA,0.6', 'BBB,0.1', 'CCC,0.4'], /"CCC" at line 4 is not a series/],
    [['date,AAA', '2027-01-04,1'], /nothing for the series "BBB". Every asset needs a weight/],
    [['ticker,weight', 'AAA,0.6', 'BBB,0.1', 'AAA,0.4'], /"AAA" is given twice, at line 2 and line 4/],
    [['date,AAA,BBB', '2027-01-04,1,0', '2027-01-04,0,1'], /twice, at line 2 and line 3/],
    [['date,AAA,BBB', '2027-01-04,1,half'], /"half" at line 2, column "BBB"|nothing for the series "BBB"/],
    [['model,AAA,BBB', 'rival,1,0'], /"rival" at line 2 is not an entrant of your team/],
    [['date,weight', '2027-01-04,1'], /does not say which series/],
    [['date,AAA,BBB'], /no rows of data/],
    [['date,AAA,BBB', '2027-01-04,,'], /holds no prediction/],
  ])('are refused as %j', async (lines, message) => {
    await expect(predicted(WEIGHTS, csv(...lines))).rejects.toThrow(message);
  });

  test("keep a history's gaps, oldest first", async () => {
    const { rows } = await predicted(WEIGHTS, csv('date,AAA,BBB', '2027-01-05,1,0', '2027-01-04,,1'));
    expect(rows).toEqual([
      [DAY, 'a', NA, 1],
      ['2027-01-05', 'a', 1, 0],
    ]);
  });
});

describe('the entrant and the period', () => {
  const file = csv('AAA,BBB', '1,0');

  test('need no name where the team has one entrant besides the benchmark', async () => {
    expect((await predicted(WEIGHTS, file, {}, ['benchmark', 'a'])).rows[0][1]).toBe('a');
    await expect(predicted(WEIGHTS, file, {}, ['a', 'b'])).rejects.toThrow(/does not say which entrant/);
  });

  test('come from the options if the file does not say, and otherwise pick its rows', async () => {
    const options = { entrant: 'b', period: '2027-02' };
    expect((await predicted(WEIGHTS, file, options, ['a', 'b'])).rows).toEqual([['2027-02', 'b', 1, 0]]);
    const whole = csv('date,a,b', '2027-01-31,1,2', '2027-02-28,3,4');
    expect((await predicted(SINGLE, whole, options, ['a', 'b'])).rows).toEqual([['2027-02-28', 'b', 4]]);
    await expect(predicted(SINGLE, whole, { period: '2027-03' }, ['a', 'b'])).rejects.toThrow(
      /file's own periods/,
    );
  });

  test('may be fields of a form', async () => {
    const form = new FormData();
    form.set('file', new Blob([file as Uint8Array<ArrayBuffer>]), 'weights.csv');
    form.set('period', '7');
    const sent = new Response(form);
    const raw = { contentType: sent.headers.get('content-type') ?? '', query: {} };
    const read = await readPredictionTable(
      { ...raw, bytes: new Uint8Array(await sent.arrayBuffer()) },
      WEIGHTS,
      ['a'],
    );
    expect(read.predictions).toEqual([{ period: '7', entrant: 'a', cells: Float64Array.of(1, 0) }]);
  });

  test('a column of another series is not taken for the only one', async () => {
    const study = { ...SINGLE, series: ['SPY'] };
    await expect(predicted(study, csv('date,QQQ', '2027-01-04,1'))).rejects.toThrow(/"QQQ" is not a series/);
    expect((await predicted(study, csv('date,forecast', '2027-01-04,1'))).rows).toEqual([[DAY, 'a', 1]]);
  });
});

describe("Nixtla's files", () => {
  const file = csv(
    'unique_id,ds,cutoff,y,ETS,ETS-lo-80,ETS-hi-80,ETS-lo-95,Theta,Theta-lo-80,Theta-hi-80',
    'US,2027-01-09,2026-12-26,5,90,80,99,70,90,80,99',
    'US,2027-01-09,2027-01-02,5,2,1,3,0,12,11,13',
    '6,2027-01-09,2027-01-02,5,5,4,6,0,15,14,16',
  );

  test('give quantiles by their bands, from the latest cutoff', async () => {
    expect(await predicted(HUB, file, {}, ['ETS', 'Theta'])).toEqual({
      rows: [
        ['2027-01-09', 'ETS', 1, 2, 3, 4, 5, 6],
        ['2027-01-09', 'Theta', 11, 12, 13, 14, 15, 16],
      ],
      codes: ['older-rows', 'other-quantiles'],
    });
  });

  test('give point forecasts', async () => {
    const { rows } = await predicted({ ...SINGLE, series: HUB.series }, file, {}, ['ETS', 'Theta']);
    expect(rows).toEqual([
      ['2027-01-09', 'ETS', 2, 5],
      ['2027-01-09', 'Theta', 12, 15],
    ]);
  });

  test('may not hold a model that has not entered', async () => {
    await expect(predicted(HUB, file, {}, ['ETS'])).rejects.toThrow(/"Theta" is not an entrant of your team/);
  });
});

describe("hubverse's files", () => {
  const header = 'reference_date,target,horizon,target_end_date,location,output_type,output_type_id,value';
  const rows = (target = 'flu') =>
    ['US', '06'].flatMap((location, k) => [
      ...['0.10', '0.5', '.9'].map(
        (level, q) => `2027-01-02,${target},1,2027-01-09,${location},quantile,${level},${3 * k + q}`,
      ),
      `2027-01-02,${target},1,2027-01-09,${location},mean,NA,${k + 7}`,
      `2027-01-02,trend,1,2027-01-09,${location},pmf,increase,0.2`,
    ]);

  test('give the output type that the measure scores', async () => {
    const file = csv(header, ...rows());
    expect(await predicted(HUB, file)).toEqual({
      rows: [['2027-01-09', 'a', 0, 1, 2, 3, 4, 5]],
      codes: ['other-output-types'],
    });
    const point = { ...SINGLE, series: HUB.series };
    expect((await predicted(point, file)).rows).toEqual([['2027-01-09', 'a', 1, 4]]);
    expect((await predicted({ ...point, measure: 'mse' }, file)).rows).toEqual([['2027-01-09', 'a', 7, 8]]);
  });

  test('name their models', async () => {
    const file = csv(
      `model_id,${header}`,
      ...['a', 'b'].flatMap((model) => rows().map((row) => `${model},${row}`)),
    );
    expect((await predicted(HUB, file, {}, ['b', 'a'])).rows.map((row) => row[1])).toEqual(['a', 'b']);
  });

  test('need a choice among targets', async () => {
    const file = csv(header, ...rows(), ...rows('covid'));
    await expect(predicted(HUB, file)).rejects.toThrow(/Column "target" has "flu", "covid".*Setting where/);
    expect((await predicted(HUB, file, { where: 'target=covid' })).rows).toHaveLength(1);
  });

  test('may leave out a location, but not a quantile', async () => {
    expect(await predicted(HUB, csv(header, ...rows().slice(0, 3)))).toEqual({
      rows: [['2027-01-09', 'a', 0, 1, 2, NA, NA, NA]],
      codes: ['missing-series'],
    });
    await expect(predicted(HUB, csv(header, ...rows().slice(0, 2)))).rejects.toThrow(
      /nothing for the quantile 0.9/,
    );
  });

  test('never have the day of their making taken for the period', async () => {
    const file = csv('origin_date,horizon,location,quantile,value', '2027-01-02,1,US,0.1,1');
    await expect(predicted(HUB, file)).rejects.toThrow(/says when a row was made/);
  });
});

test.each([
  ['0.1,0.5,0.9'],
  ['q10,q50,q90'],
  ['10%,median,90%'],
  ['a-q-10,a-median,a-q-90'],
  ['a_ql0.1,a_ql0.5,a_ql0.9'],
])('quantiles may head the columns as %s', async (names) => {
  const { rows } = await predicted(
    HUB,
    csv(`date,series,${names}`, '2027-01-04,US,1,2,3', '2027-01-04,06,4,5,6'),
  );
  expect(rows).toEqual([[DAY, 'a', 1, 2, 3, 4, 5, 6]]);
});

test('a series or a quantile that is mistyped in one row is refused by name', async () => {
  const rows = ['US', '06'].flatMap((place) => [0.1, 0.5, 0.9].map((tau) => `${DAY},${place},${tau},1`));
  const file = (last) => csv('date,location,quantile,value', ...rows.slice(0, -1), ...last);
  await expect(predicted(HUB, file([`${DAY},60,0.9,1`]))).rejects.toThrow('"60" at line 7 is not a series');
  await expect(predicted(HUB, file([`${DAY},06,0.09,1`]))).rejects.toThrow(
    /for "06" has the quantile 0.09 at line 7, .* lacks 0.9/,
  );
  expect(await predicted(HUB, file([`${DAY},06,0.95,1`, `${DAY},06,0.9,`]))).toEqual({
    rows: [[DAY, 'a', 1, 1, 1, 1, 1, NA]],
    codes: ['other-quantiles'],
  });
});

test("a hub's file may have been through a spreadsheet, but a misspelt output type loses no row", async () => {
  const file = (type) =>
    csv(
      'Target End Date,Location,Output Type,Output Type Id,Value',
      `2027-01-09,us,${type},0.1,1`,
      '2027-01-09,US,quantile,0.5,2',
      '2027-01-09,US,quantile,0.9,3',
    );
  const study = { ...HUB, series: ['US'] };
  expect((await predicted(study, file('Quantile'))).rows).toEqual([['2027-01-09', 'a', 1, 2, 3]]);
  await expect(predicted(study, file('quantil'))).rejects.toThrow('"quantil", which is no output type');
});
