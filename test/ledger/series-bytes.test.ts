import fc from 'fast-check';
import { expect, test } from 'vitest';
import { packSeries, unpackSeries } from '../../src/ledger/search/series/series-bytes.ts';

const layout = (n) => ({ ledgerFormat: 2, input: 'position', n });

test('format 2 keeps four positions in a byte, the earliest lowest', () => {
  expect([...packSeries(layout(5), [Int8Array.of(1, -1, 0, 1, -1)])]).toEqual([0b01001101, 0b11]);
});

test('positions of any length come back as they were', () => {
  const models = (n) =>
    fc.array(fc.int8Array({ min: -1, max: 1, minLength: n, maxLength: n }), { minLength: 1 });
  fc.assert(
    fc.property(fc.integer({ min: 8, max: 40 }).chain(models), (series) => {
      const { length } = series[0];
      expect(unpackSeries(layout(length), packSeries(layout(length), series))).toEqual(series);
    }),
  );
});

test('padding must be zero, so that a series has one spelling', () => {
  expect(() => unpackSeries(layout(5), Uint8Array.of(0, 0b0100))).toThrow('past its 5 periods');
});

test('packing four positions at once gives what one at a time would, wherever they lie in memory', () => {
  const plain = (series: Int8Array) => {
    const bytes = new Uint8Array(Math.ceil(series.length / 4));
    for (const [t, x] of series.entries()) bytes[t >> 2] |= (x & 3) << (2 * (t % 4));
    return [...bytes];
  };
  fc.assert(
    fc.property(fc.int8Array({ min: -1, max: 1, minLength: 8, maxLength: 40 }), fc.nat(3), (all, offset) => {
      const series = all.subarray(offset);
      const packed = packSeries(layout(series.length), [series, series], Uint8Array.of(7));
      expect([...packed]).toEqual([7, ...plain(series), ...plain(series)]);
    }),
    { seed: 1 },
  );
});
