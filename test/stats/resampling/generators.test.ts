import { expect, test } from 'vitest';
import { InputError } from '../../../src/errors.ts';
import { createUniform } from '../../support/random.ts';

const stream = (rng, seed) => Array.from({ length: 1000 }, createUniform(rng, seed));

test('seedrandom gives the number that its documentation does', () => {
  expect(createUniform('seedrandom', 'hello.')()).toBe(0.9282578795792454);
});

test.each(['seedrandom', 'ran2'])('%s reads a number and its decimal text as the same seed', (rng) => {
  expect(stream(rng, -42)).toEqual(stream(rng, '-42'));
  expect(stream(rng, -42)).not.toEqual(stream(rng, -43));
});

test("ran2 ignores the seed's sign, and reads 0 as 1", () => {
  expect(stream('ran2', -2147483398)).toEqual(stream('ran2', 2147483398));
  expect(stream('ran2', 0)).toEqual(stream('ran2', 1));
});

test.each([2147483399, '-2147483399', 1.5, '1.0', '1e3', '0x10', ' 1', '', 'example', Number.NaN])(
  'ran2 refuses the seed %j',
  (seed) => expect(() => createUniform('ran2', seed)).toThrow(InputError),
);

test('a missing seed or an unknown generator is refused', () => {
  expect(() => createUniform('seedrandom', undefined)).toThrow('seed must be');
  expect(() => createUniform('mt19937', 1)).toThrow('"mt19937"');
});
