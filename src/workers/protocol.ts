import type { Notice } from '../notices.ts';
import type * as tasks from './tasks.ts';

export type Tasks = typeof tasks;

export interface Job {
  task: keyof Tasks;
  input: unknown;
}

export type Reply = { output: unknown } | { refused: Notice; limit: boolean };

/** Smaller buffers are cheaper to copy, and may be slices of a pool that Node shares between its Buffers. */
const WORTH_MOVING = 2 ** 17;

/** The large buffers inside a value, which can be handed to another thread instead of copied. */
export function movableIn(value: unknown): ArrayBuffer[] {
  const found = new Set<ArrayBuffer>();
  const visit = (item: unknown): void => {
    if (ArrayBuffer.isView(item)) {
      if (item.buffer instanceof ArrayBuffer && item.buffer.byteLength >= WORTH_MOVING)
        found.add(item.buffer);
    } else if (typeof item === 'object' && item !== null) {
      for (const member of Object.values(item)) visit(member);
    }
  };
  visit(value);
  return [...found];
}
