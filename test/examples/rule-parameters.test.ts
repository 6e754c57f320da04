import { expect, test } from 'vitest';
import { calendarRules, technicalRules } from '../../examples/rules/index.ts';
import { days } from '../support/models.ts';

const close = Float64Array.from({ length: 300 }, (_, t) => 100 + Math.sin(t));
const prices = { dates: days(300), close, volume: close };

test("a technical rule's parameters are the family and the numbers in its name", () => {
  for (const { name, params } of technicalRules(prices, 260)) {
    const { family, ...numbers } = params;
    expect(name.startsWith(`${family} `)).toBe(true);
    expect(Object.values(numbers).filter(Boolean)).toEqual(name.match(/[\d.]+/g).map(Number));
  }
});

test("a calendar rule's parameters give its family and its positions", () => {
  const rule = [...calendarRules(prices, 260)].find(({ name }) => name === 'Short on Mondays and Fridays');
  expect(rule.params).toEqual({ family: 'Day of week', kinds: 2, inside: -1, outside: 1 });
});
