import { describe, expect, test } from 'vitest';
import { type CalendarOptions, roundsOf, type Scheduling } from '../../../src/requests/forward/calendar.ts';
import { newRounds, readHolidays, readRounds } from '../../../src/requests/forward/schedule-file.ts';
import { csv } from './files.ts';

const now = Date.parse('2026-12-30T12:00:00Z');
const CLOSE = { at: '16:00', zone: 'America/New_York' };

const pairs = (rounds: { period: string; deadline: string }[]) =>
  rounds.map(({ period, deadline }) => `${period} ${deadline}`);
const made = (options: CalendarOptions, project: Partial<Scheduling> = {}) =>
  pairs(roundsOf(options, { horizon: 1, now, ...project }));

describe('a calendar', () => {
  test("starts each trading day at the last one's close", () => {
    expect(made({ every: 'weekday', ...CLOSE, until: '2027-01-05', except: ['2027-01-01'] })).toEqual([
      '2026-12-31 2026-12-30T16:00:00-05:00',
      '2027-01-04 2026-12-31T16:00:00-05:00',
      '2027-01-05 2027-01-04T16:00:00-05:00',
    ]);
  });

  test('names a week by its last day, and looks the horizon ahead', () => {
    expect(made({ every: 'week', count: 1 })).toEqual(['2027-01-09 2027-01-03T00:00:00Z']);
    expect(made({ every: 'week', count: 1 }, { horizon: 3 })).toEqual(['2027-01-23 2027-01-03T00:00:00Z']);
    expect(
      made({ every: 'week', from: '2027-01-10', until: '2027-01', except: ['2027-01-17', '2027-01-20'] }),
    ).toEqual([
      '2027-01-10 2027-01-04T00:00:00Z',
      '2027-01-24 2027-01-18T00:00:00Z',
      '2027-01-31 2027-01-25T00:00:00Z',
    ]);
  });

  test('has months and quarters, whose returns start on a trading day', () => {
    expect(made({ every: 'quarter', until: '2027-06', zone: 'Asia/Kolkata' })).toEqual([
      '2027-Q1 2027-01-01T00:00:00+05:30',
      '2027-Q2 2027-04-01T00:00:00+05:30',
    ]);
    const february = { every: 'month', from: '2027-02', count: 1, ...CLOSE } as const;
    expect(made(february)).toEqual(['2027-02 2027-01-31T16:00:00-05:00']);
    expect(made(february, { input: 'weight' })).toEqual(['2027-02 2027-01-29T16:00:00-05:00']);
  });

  test('adds nothing the second time, and no more than a length allows', () => {
    const options = { every: 'day', count: 3 } as const;
    const after = roundsOf(options, { horizon: 1, now }).at(-1);
    expect(made(options, { after })).toEqual([]);
    expect(made(options, { after, now: now + 86_400_000 })).toEqual(['2027-01-03 2027-01-03T00:00:00Z']);
    expect(made({ every: 'month' }, { room: 12 })).toHaveLength(12);
  });

  test.each([
    [{}, /no end/],
    [{ until: 'soon' }, /until: "soon" is not a date/],
    [{ from: '2028', until: '2027' }, /comes before/],
    [{ count: 1, zone: 'Mars/Olympus' }, /Option zone/],
    [{ until: '2400-01', zone: '+01:00' }, /limit of 100,000 rounds/],
  ])('refuses %j', (options, message) => {
    expect(() => made({ every: 'day', ...options })).toThrow(message);
  });

  test.each([
    ['America/New_York', '02:30'],
    ['America/New_York', '01:30'],
    ['Europe/London', '16:30'],
    ['America/Santiago', '00:00'],
    ['America/Havana', '00:00'],
    ['Australia/Lord_Howe', '02:15'],
    ['Pacific/Chatham', '03:00'],
  ])('keeps to the clocks of %s at %s', (zone, at) => {
    const format = new Intl.DateTimeFormat('sv-SE', {
      timeZone: zone,
      dateStyle: 'short',
      timeStyle: 'short',
    });
    const rounds = roundsOf(
      { every: 'day', at, zone, from: '2027-01-03', until: '2028-01-02' },
      { horizon: 1, now },
    );
    expect(rounds).toHaveLength(365);
    let skipped = 0;
    for (const { period, deadline } of rounds) {
      const eve = new Date(Date.parse(period) - 86_400_000).toISOString().slice(0, 10);
      const shown = (minutes: number) => format.format(Date.parse(deadline) + 60_000 * minutes);
      const wanted = `${eve} ${at}`;
      expect(deadline.slice(0, 16)).toBe(`${eve}T${at}`);
      // It is the first time that the clocks show it. If they never do, it comes within an hour of their jump.
      expect([-15, -30, -60].map(shown)).not.toContain(wanted);
      if (shown(0) === wanted) continue;
      skipped++;
      expect(shown(-60) < wanted && wanted < shown(0)).toBe(true);
    }
    expect(skipped).toBe(['01:30', '16:30'].includes(at) ? 0 : 1);
  });
});

describe('a file of rounds', () => {
  const read = async (lines: string[], options = {}, horizon = 1) =>
    pairs(await readRounds(csv(...lines), options, { horizon }));

  test('gives deadlines in any spelling', async () => {
    expect(await read(['round,deadline', 'r1,2027-01-04T16:00-05:00', 'r2,2027-01-05 21:00:00Z'])).toEqual([
      'r1 2027-01-04T16:00:00-05:00',
      'r2 2027-01-05T21:00:00Z',
    ]);
    expect(
      await read(['Due;Month', '30.06.2027 18:00;Jul 2027', '31.05.2027;Jun 2027'], {
        zone: 'Europe/Berlin',
        at: '12:00',
      }),
    ).toEqual(['2027-06 2027-05-31T12:00:00+02:00', '2027-07 2027-06-30T18:00:00+02:00']);
    expect(await read(['1,2027-01-04T16:00:00Z', '2,2027-01-04T16:00:00Z'])).toEqual([
      '1 2027-01-04T16:00:00Z',
      '2 2027-01-04T16:00:00Z',
    ]);
  });

  test('or takes them from its periods', async () => {
    expect(await read(['date', '2027-01-15', '2027-01-19'], CLOSE)).toEqual([
      '2027-01-15 2027-01-14T16:00:00-05:00',
      '2027-01-19 2027-01-15T16:00:00-05:00',
    ]);
    expect(await read(['2027-02-28', '2027-03-31'], {}, 2)).toEqual([
      '2027-02-28 2027-01-01T00:00:00Z',
      '2027-03-31 2027-02-01T00:00:00Z',
    ]);
    expect((await read(['week', '2027-01-09', '2027-01-16']))[0]).toBe('2027-01-09 2027-01-03T00:00:00Z');
    expect(await read(['week', '2027-W01'])).toEqual(['2027-W01 2027-01-04T00:00:00Z']);
  });

  test.each([
    [['period,deadline', 'r1,2027-01-04 16:00'], /at line 2 has no time zone/],
    [['period,deadline', '2027-01,2026-12-31T00:00Z', '2027-02,'], /The deadline "" at line 3/],
    [['period', 'r1', 'r2'], /Add a column named deadline/],
    [['period,by', '2027-01,2026-12-31'], /Column "by" holds dates too/],
  ])('is refused as %j', async (lines, message) => {
    await expect(read(lines)).rejects.toThrow(message);
  });

  test('adds only the open rounds that are new, and moves none', () => {
    const [past, next, later] = ['2026-12-01', '2027-01-01', '2027-02-01'].map((day) => ({
      period: day.slice(0, 7),
      deadline: `${day}T00:00:00Z`,
    }));
    expect(newRounds([past, next, later], [next], now)).toEqual([later]);
    expect(() => newRounds([{ ...next, deadline: later.deadline }], [next], now)).toThrow(
      /scheduled already/,
    );
  });
});

test.each([
  [['2027-01-01', '2027-01-18']],
  [['Holiday,Observed', "New Year's Day,1/1/2027", 'Martin Luther King Day,1/18/2027']],
  [['date,market', '20270101,NYSE', '20270101,LSE', '20270118,NYSE']],
])('holidays are read from %j', async (lines) => {
  expect(await readHolidays(csv(...lines))).toEqual(['2027-01-01', '2027-01-18']);
});
