import type { TableOptions } from '../options.ts';

const CELLS_IN_BLOCK = 2 ** 18;
const FEWEST_ROWS_IN_BLOCK = 8;
/** The first block starts with room for this many, since a panel has a store for each of its many short series. */
const FIRST_ROWS = 64;
/** No estimate is trusted with more memory than the largest table takes. */
const MOST_CELLS_EXPECTED = 2 ** 27;

/** Columns of zeros in one piece of memory. Allocating each by itself is slower, and sets off the garbage collector. */
export function allocateColumns(
  { rows, columns }: Record<'rows' | 'columns', number>,
  { allocate = (bytes) => new ArrayBuffer(bytes) }: Pick<TableOptions, 'allocate'>,
): Float64Array[] {
  const memory = allocate(8 * rows * columns);
  return Array.from({ length: columns }, (_, k) => new Float64Array(memory, 8 * rows * k, rows));
}

/** Takes numbers row by row, their count unknown, and gives them back by column. Only the first few are copied to grow. */
export class RowStore {
  readonly #width: number;
  readonly #rowsInBlock: number;
  readonly #blocks: Float64Array[] = [];
  #rows = 0;
  /** Once the count can be estimated, each full block is moved into these, and then used again. */
  #columns: Float64Array[] | undefined;
  #rowsMoved = 0;

  constructor(width: number) {
    this.#width = width;
    this.#rowsInBlock = Math.max(FEWEST_ROWS_IN_BLOCK, Math.floor(CELLS_IN_BLOCK / width));
  }

  /** About so many more rows will come. Only the first estimate counts. */
  expect(rows: number, options: Pick<TableOptions, 'onRows' | 'allocate'> = {}): void {
    if (this.#columns || rows < this.#rowsInBlock) return;
    const length = Math.min(this.#rows + rows, Math.floor(MOST_CELLS_EXPECTED / this.#width));
    options.onRows?.(length);
    this.#columns = allocateColumns({ rows: length, columns: this.#width }, options);
  }

  add(row: Float64Array): void {
    const offset = this.#rows % this.#rowsInBlock;
    if (offset === 0) this.#makeRoom();
    if (this.#rows === FIRST_ROWS && this.#rowsInBlock > FIRST_ROWS) this.#widenFirstBlock();
    this.#blocks[this.#blocks.length - 1].set(row, offset * this.#width);
    this.#rows++;
  }

  column(index: number): Float64Array {
    const expected = this.#columns?.[index];
    const values = expected?.length === this.#rows ? expected : new Float64Array(this.#rows);
    if (expected && expected !== values) values.set(expected.subarray(0, this.#rowsMoved));
    this.#copyOut(index, values);
    return values;
  }

  #makeRoom(): void {
    if (this.#columns && this.#blocks.length > 0 && this.#rows <= this.#columns[0].length) {
      for (const [index, values] of this.#columns.entries()) this.#copyOut(index, values);
      this.#rowsMoved = this.#rows;
      this.#blocks.length = 1;
    } else {
      const rows = this.#rows === 0 ? Math.min(FIRST_ROWS, this.#rowsInBlock) : this.#rowsInBlock;
      this.#blocks.push(new Float64Array(rows * this.#width));
    }
  }

  #widenFirstBlock(): void {
    const block = new Float64Array(this.#rowsInBlock * this.#width);
    block.set(this.#blocks[0]);
    this.#blocks[0] = block;
  }

  #copyOut(index: number, values: Float64Array): void {
    const [width, rows] = [this.#width, this.#rows];
    let row = this.#rowsMoved;
    for (const block of this.#blocks) {
      for (let cell = index; cell < block.length && row < rows; cell += width) values[row++] = block[cell];
    }
  }
}
