import { LRUCache } from 'lru-cache';

const MB = 2 ** 20;

/** The memory that a server may spend on each sort of value. One sort cannot push out another. */
const BUDGETS = {
  /** Small parts of logs, which every write needs: first entries, draws and tree hashes. */
  log: 56 * MB,
  /** What derives from a project as it stands now, and takes long to build again. */
  present: 1024 * MB,
  /** What one request asked for, such as a past state or a figure. */
  asked: 288 * MB,
};

/** The server's one cache, of values that can be loaded again. */
export class Memory {
  readonly loading = new Map<string, Promise<object>>();
  readonly pools = Object.fromEntries(
    Object.entries(BUDGETS).map(([name, maxSize]) => [name, new LRUCache<string, object>({ maxSize })]),
  );
}

type Owner = { memory: Memory };

/** The place in that cache for one type of value. Declare it beside the code that loads the value. */
export class Shelf<Value extends object> {
  static #count = 0;
  readonly #prefix = `${Shelf.#count++}/`;
  readonly #budget: keyof typeof BUDGETS;
  readonly #bytesOf: (value: Value) => number;

  constructor(budget: keyof typeof BUDGETS, bytesOf: (value: Value) => number) {
    this.#budget = budget;
    this.#bytesOf = bytesOf;
  }

  set({ memory }: Owner, key: string, value: Value): void {
    memory.pools[this.#budget].set(this.#prefix + key, value, {
      size: Math.ceil(this.#bytesOf(value)) + 256,
    });
  }

  delete({ memory }: Owner, key: string): void {
    memory.pools[this.#budget].delete(this.#prefix + key);
  }

  peek({ memory }: Owner, key: string): Value | undefined {
    return memory.pools[this.#budget].get(this.#prefix + key) as Value | undefined;
  }

  /** Callers that miss together share one load. */
  async get(owner: Owner, key: string, load: () => Promise<Value>): Promise<Value> {
    const { loading } = owner.memory;
    const known = this.peek(owner, key) ?? loading.get(this.#prefix + key);
    if (known) return known as Value;
    const loaded = load();
    loading.set(this.#prefix + key, loaded);
    try {
      this.set(owner, key, await loaded);
      return loaded;
    } finally {
      loading.delete(this.#prefix + key);
    }
  }
}
