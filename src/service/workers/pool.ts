import { once } from 'node:events';
import type { Logger } from 'pino';
import { Piscina } from 'piscina';
import { InputError, LimitError } from '../../stats/errors.ts';
import { type Job, movableIn, type Reply, type Tasks } from './protocol.ts';
import { THREADS, threadEntry } from './threads.ts';

const { url: entry, ...startup } = threadEntry('worker');

/** Runs the functions of tasks.ts off the event loop. */
export class WorkerPool {
  readonly threads: number = THREADS;
  readonly #pool = new Piscina<Job, Reply>({
    filename: entry.href,
    ...startup,
    minThreads: this.threads,
    maxThreads: this.threads,
  });

  constructor(log: Logger) {
    // A worker that dies while idle is replaced; unheard, its error would end the process.
    this.#pool.on('error', ({ message }: Error) => log.error({ error: { message } }, 'worker failed'));
  }

  /** Fails if threads cannot start, since tasks would then wait for ever. */
  async ready(): Promise<void> {
    const failed = once(this.#pool, 'error').then(([error]) => Promise.reject(error));
    await Promise.race([this.run('ping', undefined), failed]);
  }

  /** The arrays in `given` are moved to the worker, and are empty here afterwards. `signal` ends the worker. */
  async run<Task extends keyof Tasks>(
    task: Task,
    input: Parameters<Tasks[Task]>[0],
    given: Uint8Array[] = [],
    signal?: AbortSignal,
  ): Promise<Awaited<ReturnType<Tasks[Task]>>> {
    const reply = await this.#pool.run({ task, input }, { transferList: movableIn(given) as never, signal });
    if ('refused' in reply) throw new (reply.refused.limit ? LimitError : InputError)(reply.refused.message);
    return reply.output as Awaited<ReturnType<Tasks[Task]>>;
  }

  close(): Promise<void> {
    return this.#pool.destroy();
  }
}
