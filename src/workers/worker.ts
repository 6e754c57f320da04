import { getPriority, setPriority } from 'node:os';
import { Piscina } from 'piscina';
import { InputError, LimitError } from '../errors.ts';
import { type Job, movableIn, type Reply } from './protocol.ts';
import * as exported from './tasks.ts';

const tasks = { ...exported };

// On Linux a priority belongs to the thread, so this lets reads overtake scoring when every core is busy.
if (process.platform === 'linux') setPriority(Math.min(19, getPriority() + 5));

/** The entry point of each worker thread. */
export default async function work({ task, input }: Job): Promise<unknown> {
  try {
    const reply: Reply = { output: await tasks[task](input as never) };
    const transferable = {
      [Piscina.transferableSymbol]: movableIn(reply.output),
      [Piscina.valueSymbol]: reply,
    };
    return Piscina.move(transferable as never);
  } catch (error) {
    // An error loses its class between threads.
    if (!(error instanceof InputError)) throw error;
    return { refused: error.notice, limit: error instanceof LimitError } satisfies Reply;
  }
}
