import { expect, it } from 'vitest';
import { technicalRules } from '../../examples/rules/index.ts';

/** The position that the named rule holds on the day after each close: + long, . out, - short. */
function positions(name: string, closes: number[], volumes?: number[]): string | undefined {
  const close = Float64Array.of(...closes, 1);
  const dates = Array.from(close, (_, day) =>
    new Date(Date.UTC(2024, 0, day + 1)).toISOString().slice(0, 10),
  );
  const volume = volumes && Float64Array.of(...volumes, Number.NaN);
  const rule = [...technicalRules({ dates, close, volume }, 1)].find((candidate) => candidate.name === name);
  return rule && Array.from(rule.values, (value) => '-.+'[value + 1]).join('');
}

const SWING = [100, 104, 105, 110, 107, 104, 103, 106, 109];
const ZIGZAG = [100, 101, 104, 103, 104, 100, 99];
const BREAKS = [100, 101, 100, 101, 100, 101.4, 103, 102, 99, 100, 100, 100];

it.each([
  ['Filter 5%', SWING, '..+++---+'],
  ['Filter 5%, exit 2%', SWING, '..++.--.+'],
  ['Filter 5%, delay 2 days', SWING, '...+++---'],
  ['Filter 5%, hold 5 days', SWING, '..+++++.+'],
  ['Filter 10%', [100, 110, 99], '.+-'],
  ['Moving average 1/2', ZIGZAG, '.++-+--'],
  ['Moving average 2/5', ZIGZAG, '....+--'],
  ['Moving average 1/2, band 1%', ZIGZAG, '..+..-.'],
  ['Moving average 1/2, delay 2 days', ZIGZAG, '..++++-'],
  ['Moving average 1/2, hold 5 days', [...ZIGZAG, 98, 97, 98], '...-----.+'],
  ['Moving average 2/5', [0.7, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1], '....-..'],
  ['Support and resistance 5 days', BREAKS, '.....+++----'],
  ['Support and resistance 5 days, band 1%', [...BREAKS, 95], '......++++++-'],
  ['Support and resistance 5 days, delay 2 days', BREAKS, '......++++++'],
  ['Support and resistance 5 days, hold 5 days', BREAKS, '.....+++++..'],
  ['Channel break-out 5 days, width 1%, hold 5 days', BREAKS, '.....+++++..'],
  ['Channel break-out 5 days, width 1%, band 0.5%, hold 5 days', BREAKS, '............'],
  ['Channel break-out 5 days, width 2%, band 0.5%, hold 5 days', BREAKS, '......+++++.'],
  ['Channel break-out 5 days, width 2%, hold 5 days', [100, 101, 100, 101, 100, 99, 99], '.....--'],
])('%s on %j', (name, closes, expected) => {
  expect(positions(name, closes)).toBe(expected);
});

it('weighs each move by its volume', () => {
  // The balance runs 0, 1, 2, -48, -47 in one case and 0, 1, 51, 50, 51 in the other.
  expect(positions('On-balance volume 1/5', ZIGZAG.slice(0, 5), [1, 1, 1, 50, 1])).toBe('....-');
  expect(positions('On-balance volume 1/5', ZIGZAG.slice(0, 5), [1, 1, 50, 1, 1])).toBe('....+');
});

it('sets the band round a negative balance as round a positive one', () => {
  expect(positions('On-balance volume 1/2, band 1%', [5, 4, 3, 4, 5], [1, 1000, 1, 1, 100])).toBe('.-..+');
});

it.each([Number.NaN, 0])('stays out after a volume of %d, and then carries on', (none) => {
  expect(positions('On-balance volume 1/2', ZIGZAG, [none, 5, 5, 5, none, 5, 5])).toBe('..+-.--');
});

it('offers no volume rule without volume', () => {
  expect(positions('On-balance volume 1/2', [1, 2])).toBeUndefined();
  expect(positions('On-balance volume 1/2', [1, 2], [Number.NaN, 0])).toBeUndefined();
});
