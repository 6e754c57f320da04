import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ln } from '../../../src/stats/snooping/study/ln.ts';
import { slowLn } from './slow-twin.ts';

const edges = [Math.SQRT1_2, 1, Math.SQRT2, 2].flatMap((x) => [x * (1 - 2 ** -53), x, x * (1 + 2 ** -52)]);
const positive = fc.oneof(
  fc.double({ min: 2 ** -1022, max: Number.MAX_VALUE, noNaN: true }),
  fc.double({ min: 0.5, max: 2, noNaN: true }),
  fc.integer({ min: 1, max: 3e6 }).map((k) => k / 1e6),
  fc.constantFrom(...edges),
);

test("ln has its twin's bits, and is within 5·10⁻¹⁶ of Math.log, give or take that one's last bit", () => {
  const property = fc.property(positive, (a) => {
    expect(ln(a)).toBe(slowLn(a));
    expect(Math.abs(ln(a) - Math.log(a))).toBeLessThanOrEqual(
      (5e-16 + Number.EPSILON) * Math.abs(Math.log(a)),
    );
  });
  fc.assert(property, { numRuns: 10_000 });
});
