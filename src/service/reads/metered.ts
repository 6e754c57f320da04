import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { ReadProject } from './run-read.ts';

/** Work gives other requests a turn at least this often. */
const TURN_MILLISECONDS = 10;

/**
 * Charges a reader for a download that is too long to hold a lane. One who is over the limit is refused at the start,
 * and slowed down after it, since a download that breaks off would only be asked for again.
 */
export class Meter {
  readonly #project: ReadProject;
  /** When the work that is not charged yet began. */
  #since = performance.now();

  constructor(project: ReadProject) {
    project.ledger.readCosts.requireAllowance(project.reader);
    this.#project = project;
  }

  #charge(): void {
    const { ledger, reader } = this.#project;
    ledger.readCosts.charge(reader, (performance.now() - this.#since) / 1000);
    this.#since = performance.now();
  }

  /** Call it between the steps of the work. */
  async pause(): Promise<void> {
    if (performance.now() - this.#since < TURN_MILLISECONDS) return;
    const { ledger, reader } = this.#project;
    const { signal } = reader;
    this.#charge();
    const seconds = ledger.readCosts.waitFor(reader);
    await (seconds > 0 ? sleep(1000 * seconds, undefined, { signal }) : nextTurn(undefined, { signal }));
    this.#since = performance.now();
  }

  async *paced<Item>(items: AsyncIterable<Item>): AsyncGenerator<Item> {
    for await (const item of items) {
      yield item;
      await this.pause();
    }
  }

  /** The reply itself. The time that the reader takes to receive it costs nothing. */
  sent<Chunk>(chunks: AsyncIterable<Chunk>): AsyncGenerator<Chunk> {
    this.#charge();
    return this.#send(chunks);
  }

  async *#send<Chunk>(chunks: AsyncIterable<Chunk>): AsyncGenerator<Chunk> {
    this.#since = performance.now();
    for await (const chunk of chunks) {
      await this.pause();
      this.#charge();
      yield chunk;
      await nextTurn();
      this.#since = performance.now();
    }
  }
}
