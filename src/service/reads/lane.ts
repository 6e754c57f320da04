import { Refusal } from '../../errors.ts';
import type { ReadCosts, Reader } from './costs.ts';

interface Waiting {
  reader: Reader;
  start(): void;
}

/** Runs a few costly reads at a time. Teams go before anonymous readers, and then whoever has cost least. */
export class ReadLane {
  readonly #costs: ReadCosts;
  readonly #queueLimit: number;
  readonly #waiting = new Set<Waiting>();
  #free: number;

  constructor(width: number, queueLimit: number, costs: ReadCosts) {
    this.#free = width;
    this.#queueLimit = queueLimit;
    this.#costs = costs;
  }

  get queued(): number {
    return this.#waiting.size;
  }

  /** `work` must itself stop on the reader's signal. */
  async run<Result>(reader: Reader, work: () => Promise<Result>): Promise<Result> {
    reader.signal.throwIfAborted();
    this.#costs.requireAllowance(reader);
    if (this.#free > 0) this.#free--;
    else await this.#turnOf(reader);
    const started = performance.now();
    try {
      this.#costs.requireAllowance(reader);
      return await work();
    } finally {
      this.#costs.charge(reader, (performance.now() - started) / 1000);
      this.#passOn();
    }
  }

  #turnOf(reader: Reader): Promise<void> {
    // Anonymous readers fill only half of the queue, so that they cannot shut teams out of it.
    if (this.queued >= this.#queueLimit / (reader.team === null ? 2 : 1))
      throw new Refusal('unavailable', `the work queue is at its limit of ${this.#queueLimit} tasks`, 2);
    return new Promise((start, reject) => {
      const waiting = { reader, start };
      this.#waiting.add(waiting);
      reader.signal.addEventListener('abort', () => {
        if (this.#waiting.delete(waiting)) reject(reader.signal.reason);
      });
    });
  }

  #passOn(): void {
    const anonymous = ({ reader }: Waiting) => Number(reader.team === null);
    const spent = ({ reader }: Waiting) => this.#costs.spentBy(reader);
    const [next] = [...this.#waiting].sort((a, b) => anonymous(a) - anonymous(b) || spent(a) - spent(b));
    if (!next) this.#free++;
    else if (this.#waiting.delete(next)) next.start();
  }
}
