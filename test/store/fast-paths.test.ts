import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { byteaText } from '../../src/store/connect/bytea.ts';
import type { Sql } from '../../src/store/connect/index.ts';
import { sharedRead } from '../../src/store/shared-reads.ts';
import { together } from '../../src/store/together.ts';

test('bytes are spelt in hex, whatever their length and alignment', () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 300 }), fc.nat(3), (all, skip) => {
      const bytes = all.subarray(skip);
      expect(Buffer.from(byteaText(bytes)).toString()).toBe(`\\x${Buffer.from(bytes).toString('hex')}`);
    }),
  );
});

describe('a shared read', () => {
  const [db, other] = [{}, {}] as Sql[];

  test('serves those who ask one database the same thing at once', async () => {
    let reads = 0;
    const ask = (where: Sql, team: string | null) => sharedRead(where, [team], async () => ++reads);
    const answers = await Promise.all([ask(db, null), ask(db, null), ask(db, 'null'), ask(other, null)]);
    expect(answers).toEqual([1, 1, 2, 3]);
  });

  test('is not joined once it has been sent', async () => {
    const stalled = vi.fn(() => new Promise(() => {}));
    void sharedRead(db, ['key'], stalled);
    await vi.waitFor(() => expect(stalled).toHaveBeenCalled());
    expect(await sharedRead(db, ['key'], async () => 'fresh')).toBe('fresh');
  });
});

test('steps that run together all end before the cause of their failure is thrown', async () => {
  const failure = (code: string) => Object.assign(new Error(code), { severity: 'ERROR', code });
  let ended = false;
  const slow = new Promise((resolve) => setTimeout(resolve, 5)).then(() => (ended = true));
  const steps = [Promise.reject(failure('25P02')), Promise.reject(failure('23505')), slow];
  await expect(together(steps)).rejects.toThrow('23505');
  expect(ended).toBe(true);
});
