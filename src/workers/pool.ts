import { once } from 'node:events';
import type { Logger } from 'pino';
import { Piscina } from 'piscina';
import { InputError, LimitError, Refusal } from '../errors.ts';
import { type Job, movableIn, type Reply, type Tasks } from './protocol.ts';
import { THREADS, threadEntry } from './threads.ts';

const { url: entry, ...startup } = threadEntry('worker');

/** Runs the functions of tasks.ts off the event loop. */
export class WorkerPool {
  /** At least two, since reads leave one for writes. */
  readonly threads: number = Math.max(2, THREADS);
  readonly #pool = new Piscina<Job, Reply>({
    filename: entry.href,
    ...startup,
    minThreads: this.threads,
    maxThreads: this.threads,
  });

  readonly #log: Logger;
  readonly #queueLimit: number;

  constructor(log: Logger, queueLimit: number) {
    this.#log = log;
    this.#queueLimit = queueLimit;
    // A worker that dies while idle is replaced; unheard, its error would end the process.
    this.#pool.on('error', ({ message }: Error) => log.error({ error: { message } }, 'worker failed'));
  }

  get queued(): number {
    return this.#pool.queueSize;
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
    if (this.queued >= this.#queueLimit)
      throw new Refusal('unavailable', `the work queue is at its limit of ${this.#queueLimit} tasks`, 2);
    const reply = await this.#pool
      .run({ task, input }, { transferList: movableIn(given) as never, signal })
      .catch((error) => {
        throw this.#explained(error);
      });
    if ('refused' in reply) throw new (reply.limit ? LimitError : InputError)(reply.refused);
    return reply.output as Awaited<ReturnType<Tasks[Task]>>;
  }

  /** Piscina replaces a worker that dies; its task is lost. */
  #explained(error: NodeJS.ErrnoException): Error {
    if (error.code === 'ERR_WORKER_OUT_OF_MEMORY')
      return new Refusal(
        'too-large',
        'the request needs more memory than a worker has; send it in smaller parts',
      );
    if (!/^worker exited|^Terminating worker/.test(error.message)) return error;
    this.#log.error({ error: { message: error.message } }, 'worker died');
    return new Refusal('unavailable', 'a worker died', 1);
  }

  close(): Promise<void> {
    return this.#pool.destroy();
  }
}
