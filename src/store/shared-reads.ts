import { setImmediate as endOfTurn } from 'node:timers/promises';
import type { Sql } from './connect/index.ts';

const unsent = new WeakMap<Sql, Map<string, Promise<unknown>>>();

/**
 * Requests that arrive together and ask the same thing share one query, and its result, which they must not change.
 * This is no cache: nobody joins a query that has been sent, so each sees all that was committed before they asked.
 */
export function sharedRead<Result>(db: Sql, key: unknown[], read: () => Promise<Result>): Promise<Result> {
  const reads = unsent.get(db) ?? new Map<string, Promise<unknown>>();
  const name = JSON.stringify(key);
  const result =
    reads.get(name) ??
    endOfTurn().then(() => {
      reads.delete(name);
      return read();
    });
  unsent.set(db, reads.set(name, result));
  return result as Promise<Result>;
}
