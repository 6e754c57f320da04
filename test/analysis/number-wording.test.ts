import fc from 'fast-check';
import { expect, test } from 'vitest';
import { count, quantity } from '../../src/wording.ts';

const THREE_DIGITS = new Intl.NumberFormat('en-US', {
  minimumSignificantDigits: 3,
  maximumSignificantDigits: 3,
});

test('counts are written as the locale writes them', () => {
  const numbers = fc.oneof(fc.maxSafeInteger(), fc.integer(), fc.double());
  fc.assert(
    fc.property(numbers, (n) => count(n) === n.toLocaleString('en-US')),
    { seed: 1, numRuns: 3000, examples: [[-0], [0], [-100], [1000]] },
  );
});

test('fractions are rounded as the locale rounds them, ties too', () => {
  const short = fc.tuple(fc.integer({ min: 1000, max: 9999 }), fc.integer({ min: 2, max: 9 }));
  const sizes = fc.oneof(
    fc.double({ min: 1e-6, max: 100, noNaN: true }),
    short.map(([digits, places]) => Number(`${digits}e-${places}`)),
  );
  fc.assert(
    fc.property(
      sizes.filter((x) => !Number.isInteger(x)),
      (size) => [size, -size].every((x) => quantity(x) === THREE_DIGITS.format(x).replace('-', '−')),
    ),
    { seed: 1, numRuns: 20_000, examples: [[1.005], [99.95], [9.995], [1e-6]] },
  );
  expect(quantity(NaN)).toBe('NaN');
});
