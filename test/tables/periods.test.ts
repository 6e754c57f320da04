import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { canonicalPeriods, matchPeriods } from '../../src/tables/periods.ts';

const list = (text: string) => text.split('|');

describe('canonicalPeriods', () => {
  test.each([
    [
      '1999/1/4|19990105|6-Jan-1999|Jan 7, 1999|08jan1999',
      '1999-01-04|1999-01-05|1999-01-06|1999-01-07|1999-01-08',
    ],
    ['1999-01-04 00:00:00-05:00|1999-01-05T23:00:00Z', '1999-01-04|1999-01-05'],
    ['2/1/1999|13/1/1999', '1999-01-02|1999-01-13'],
    ['2/1/1999|1/13/1999', '1999-02-01|1999-01-13'],
    ['01.02.1999|02.02.1999', '1999-02-01|1999-02-02'],
    ['11/1/1959|12/1/1959|1/1/1960', '1959-11-01|1959-12-01|1960-01-01'],
    ['1/7/1959|1/10/1959|1/1/1960', '1959-07-01|1959-10-01|1960-01-01'],
    ['199901|1999m2|Mar 1999|1999-04|5/1999', '1999-01|1999-02|1999-03|1999-04|1999-05'],
    ['1999Q1|1999 q2|Q3 1999', '1999-Q1|1999-Q2|1999-Q3'],
    ['1999.0|2000', '1999|2000'],
    ['1/13/1999 9:30 AM|1/13/1999 12:00:00.50 PM', '1999-01-13T09:30:00|1999-01-13T12:00:00.5'],
    ['1999-01-04T09:30-05:00|1999-01-04T10:30-05:00', '1999-01-04T14:30:00Z|1999-01-04T15:30:00Z'],
    ['1999-01-04T09:30-05:00|1999-01-04T22:30-05:00', '1999-01-04|1999-01-05'],
    ['b| a |7|1999', 'b|a|7|1999'],
  ])('%s', (labels, expected) => {
    expect(canonicalPeriods(list(labels))).toEqual(list(expected));
    expect(canonicalPeriods(list(expected))).toEqual(list(expected));
  });

  test.each([
    ['1/2/1999|1/3/1999|1/4/1999', /"1\/2\/1999" at position 1.*dateOrder/],
    ['13/1/1999|1/13/1999', /day first.*month first/],
    ['1900-02-29', /not in the calendar/],
    ['199910|199911|199912|199913', /"199913" at position 4 is not in the calendar/],
    ['1999-01|1999-01-04', /is a day, but/],
    ['1999-01-04|soon', /"soon" at position 2 is not a date/],
    ['1999-01-04|4 Jan 1999', /"1999-01-04" is repeated/],
    ['1999-01-04 00:00|1999-01-04 00:00', /"1999-01-04" is repeated/],
    ['a||b', /position 2 is empty/],
  ])('refuses %s', (labels, message) => {
    expect(() => canonicalPeriods(list(labels))).toThrow(message);
  });

  test('agrees with the calendar of Date', () => {
    const dates = fc.date({ min: new Date('1700-01-01'), max: new Date('2150-01-01'), noInvalidDate: true });
    fc.assert(
      fc.property(dates, (date) => {
        const [y, m, d] = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
        for (const label of [
          `${d}/${m}/${y}`,
          10000 * y + 100 * m + d,
          date.toUTCString(),
          date.toISOString(),
        ]) {
          expect(canonicalPeriods([label], { dateOrder: 'dmy' })).toEqual([date.toISOString().slice(0, 10)]);
        }
      }),
    );
  });
});

describe('matchPeriods', () => {
  test.each([
    ['a|b|c', 'c|a|b', [1, 2, 0]],
    ['192601|192602', '1926-02-27|1926-01-31', [1, 0]],
    ['1926-01-01|1926-02-01', '1926-01-31|1926-02-28', [0, 1]],
    ['1999-Q1|1999-Q2', '1999-03|1999-06', [0, 1]],
    ['1999-01-01|1999-04-01', '1999-03-31|1999-06-30', [0, 1]],
    ['1999|2000', '1999-12-31|2000-12-29', [0, 1]],
  ])('finds %s in %s', (wanted, given, rows) => {
    expect([...matchPeriods(list(wanted), list(given))]).toEqual(rows);
  });

  test.each([
    [
      '1999-01-04|1999-01-05',
      '1999-01-05|1999-01-06',
      /missing \("1999-01-04"\).*extra period \("1999-01-06"\)/,
    ],
    ['1999-01|1999-02|1999-03', '1999-01-31|1999-03-31', /1 period missing \("1999-02"\)/],
    ['1999-01', '1999-01-04|1999-01-05', /"1999-01" is repeated/],
    ['1999-01-15|1999-02-15', '1999-01-31|1999-02-28', /2 periods missing/],
    ['1999-01-31|1999-02-01', '1999-01-30|1999-02-02', /2 periods missing/],
    ['a|b', 'a|a', /"a" is repeated/],
  ])('refuses %s against %s', (wanted, given, message) => {
    expect(() => matchPeriods(list(wanted), list(given))).toThrow(message);
  });
});
