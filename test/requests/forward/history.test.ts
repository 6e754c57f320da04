import { describe, expect, test } from 'vitest';
import { type Search, settingsFromSearch } from '../../../src/requests/forward/from-search.ts';
import { type Chosen, proposeSettings, readHistory } from '../../../src/requests/forward/history.ts';
import { csv } from './files.ts';

const TRADING: Chosen = { input: 'weight', measure: 'mean', benchmark: 0 };
const month = (t: number) => `${2000 + Math.floor(t / 12)}-${String((t % 12) + 1).padStart(2, '0')}`;
const lines = (length: number, row: (t: number) => string) =>
  Array.from({ length }, (_, t) => `${month(t)},${row(t)}`);

async function proposed(file: Uint8Array, chosen: Chosen, options = {}) {
  const history = await readHistory(file, chosen, options);
  return { every: history.every, ...proposeSettings(history, chosen) };
}

describe('a history', () => {
  const calm = (t: number) => (t % 2 ? 0.01 : -0.01);

  test('does not quietly make a series of one misspelt row', async () => {
    const rows = lines(12, (t) => `AAA,${calm(t)}`).concat(lines(12, (t) => `BBB,${calm(t)}`));
    const read = (name) => readHistory(csv('date,ticker,value', ...rows, `2001-01,${name},0.01`), TRADING);
    expect((await read('AAA')).notices).toEqual([]);
    await expect(read('aaa')).rejects.toMatchObject({ code: 'similar-series' });
    expect((await read('AAA.')).notices).toMatchObject([{ code: 'rare-series' }]);
  });

  test('without a crash proposes eight standard deviations', async () => {
    const { settings, every, circumstances } = await proposed(
      csv('date,AAA,BBB', ...lines(24, (t) => `${calm(t)},${calm(t) / 2}`)),
      TRADING,
    );
    expect(settings).toEqual({ series: ['AAA', 'BBB'], reach: 0.08 });
    expect(every).toBe('month');
    expect(circumstances.periodsPerYear).toBeCloseTo(12);
  });

  test('with a crash proposes half as much again, and warns of a reach that is less', async () => {
    const file = csv('date,AAA', ...lines(300, (t) => `${t === 13 ? -0.2 : calm(t)}`));
    const { settings, reasons } = await proposed(file, TRADING);
    expect(settings.reach).toBe(0.3);
    expect(reasons[0]).toContain('(20%, of "AAA" in 2001-02)');
    expect((await proposed(file, { ...TRADING, reach: 0.1 })).reasons[0]).toMatch(
      /is less than the largest return/,
    );
    expect((await proposed(file, TRADING, { since: '2002' })).settings.reach).toBe(0.08);
  });

  test('of prices is not taken for returns', async () => {
    const file = csv('date,AAA', ...lines(24, (t) => `${t % 2 ? 101 : 100}`));
    await expect(proposed(file, TRADING)).rejects.toThrow(/looks like prices/);
    expect((await proposed(file, TRADING, { levels: true })).settings.reach).toBe(0.08);
  });

  test('scales each series by its mean absolute change', async () => {
    const rows = [
      lines(12, (t) => `big,${100 * (t % 2)}`),
      lines(12, (t) => `small,${t % 2}`),
      lines(12, () => 'still,5'),
    ];
    const file = csv('ds,unique_id,y', ...rows.flat());
    const chosen = { input: 'forecast', benchmark: 'last' } as const;
    expect((await proposed(file, { ...chosen, measure: 'mse' })).settings).toEqual({
      series: ['big', 'small', 'still'],
      scale: [100, 1, 100],
      reach: 8,
    });
    expect(
      (await proposed(file, { ...chosen, measure: 'mae', series: ['small'], benchmark: 3 })).settings,
    ).toEqual({ series: ['small'], scale: [2.5] });
  });

  test('that is short proposes no reach', async () => {
    await expect(proposed(csv('date,AAA', ...lines(3, (t) => `${calm(t)}`)), TRADING)).rejects.toThrow(
      /too few moves/,
    );
  });
});

describe('a search', () => {
  const search: Search = {
    slug: 's',
    input: 'forecast',
    measures: ['direction', 'mae'],
    visibility: 'private',
    benchmark: [9, 1, 2],
    target: [1, 2, 3],
  };

  test('gives the settings that apply', () => {
    expect(settingsFromSearch(search).settings).toEqual({
      input: 'forecast',
      measure: 'mae',
      benchmark: 'last',
      visibility: 'private',
      from: 's',
    });
    expect(settingsFromSearch({ ...search, benchmark: [1, 1, 3] }).settings.benchmark).toBe('sent');
    const trading = { ...search, input: 'position', measures: ['mean'], benchmark: [1, 1, 1], cost: 0.001 };
    expect(settingsFromSearch(trading).settings).toMatchObject({
      input: 'weight',
      benchmark: 1,
      cost: 0.001,
    });
  });

  test('is refused if a forward test cannot do what it did', () => {
    expect(() => settingsFromSearch({ ...search, input: 'loss', target: undefined })).toThrow(
      /cannot be known in advance/,
    );
    const bySharpe = { ...search, input: 'weight', measures: ['sharpe'] };
    expect(() => settingsFromSearch(bySharpe)).toThrow(/measured by sharpe/);
    expect(settingsFromSearch(bySharpe, { measure: 'mean' }).settings.measure).toBe('mean');
  });
});
