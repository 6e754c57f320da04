const CELLS_IN_BLOCK = 2 ** 18;
const FEWEST_ROWS_IN_BLOCK = 8;

/** Takes numbers row by row, their count unknown, and gives them back by column. Nothing is copied to grow. */
export class RowStore {
  readonly #width: number;
  readonly #rowsInBlock: number;
  readonly #blocks: Float64Array[] = [];
  #rows = 0;

  constructor(width: number) {
    this.#width = width;
    this.#rowsInBlock = Math.max(FEWEST_ROWS_IN_BLOCK, Math.floor(CELLS_IN_BLOCK / width));
  }

  add(row: Float64Array): void {
    const offset = this.#rows++ % this.#rowsInBlock;
    if (offset === 0) this.#blocks.push(new Float64Array(this.#rowsInBlock * this.#width));
    this.#blocks[this.#blocks.length - 1].set(row, offset * this.#width);
  }

  column(index: number): Float64Array {
    const values = new Float64Array(this.#rows);
    let row = 0;
    for (const block of this.#blocks) {
      for (let cell = index; cell < block.length && row < values.length; cell += this.#width) {
        values[row++] = block[cell];
      }
    }
    return values;
  }
}
