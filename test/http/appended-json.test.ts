import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Appended } from '../../src/api/search/state.ts';
import { appendedJson } from '../../src/http/search/appended-json.ts';

test('a reply is what JSON.stringify gives, whatever replies came before', () => {
  const maxima = fc.array(fc.oneof(fc.double(), fc.constantFrom(0, -0, 0.1)), { maxLength: 5 });
  const name = fc.oneof(fc.string({ unit: 'binary' }), fc.constant('"maxima":[]'));
  fc.assert(
    fc.property(maxima, maxima, name, (maxima, others, name) => {
      const reply = { index: 1, state: { name, maxima, verifiedOnly: { maxima: others } }, warnings: [name] };
      const bytes = appendedJson(reply as unknown as Appended);
      expect(Buffer.from(bytes).toString()).toBe(JSON.stringify(reply));
    }),
    { numRuns: 500 },
  );
});
