import type { RawRequest } from '../../requests/form.ts';
import { getBlob } from '../../store/blobs.ts';
import type { Tasks } from '../../workers/protocol.ts';
import type { Principal } from '../auth/access.ts';
import type { OpenProject } from '../auth/open-project.ts';
import type { Shelf } from '../cache.ts';
import type { Ledger } from '../ledger.ts';
import type { Reader } from './costs.ts';

/** Runs a task that may be long, on any worker but the last, and ends it if the reader leaves. */
export function runRead<Task extends keyof Tasks>(
  { ledger, reader }: { ledger: Ledger; reader: Reader },
  task: Task,
  input: Parameters<Tasks[Task]>[0],
  given: Uint8Array[] = [],
): Promise<Awaited<ReturnType<Tasks[Task]>>> {
  return ledger.lanes.workers.run(reader, () => ledger.workers.run(task, input, given, reader.signal));
}

/** A cached value, or else one made in a lane. Readers of one key take turns, so if the first leaves, the next makes it. */
export async function readOnce<Value extends object>(
  { ledger, reader }: { ledger: Ledger; reader: Reader },
  { lane, shelf, key }: { lane: keyof Ledger['lanes']; shelf: Shelf<Value>; key: string },
  make: () => Promise<Value>,
): Promise<Value> {
  return (
    shelf.peek(ledger, key) ??
    ledger.loads.run(`${lane} ${key}`, () =>
      shelf.get(ledger, key, () => ledger.lanes[lane].run(reader, make)),
    )
  );
}

export interface ReadProject extends OpenProject {
  reader: Reader;
}

/** Large blobs, one after another, for as long as their reader waits. */
export async function readBlobs(
  { ledger, slug, reader }: ReadProject,
  digests: readonly string[],
): Promise<Uint8Array[]> {
  const blobs: Uint8Array[] = [];
  for (const digest of digests) {
    reader.signal.throwIfAborted();
    blobs.push(await getBlob(ledger.db, slug, digest));
  }
  return blobs;
}

export interface TestCall {
  ledger: Ledger;
  caller: Principal;
  name: string;
  request: RawRequest;
  reader: Reader;
}
