import { KERNEL } from './kernel.built.ts';

export const TILE = 8;
export const ROW_BYTES = 8 * TILE;
const PAGE_BYTES = 2 ** 16;

type Exports = Record<
  | 'largest'
  | 'accumulate'
  | 'accumulateWithSquares'
  | 'addPanel'
  | 'addPanelNarrow'
  | 'squaredDistances'
  | 'largestGaps',
  (...addresses: number[]) => number
>;

let compiled: WebAssembly.Module | undefined;

/** An instance of kernel/sums.ts. Gives each part its own stretch of one memory, aligned to a row. */
export function loadKernel<Part extends string>(
  bytes: Record<Part, number>,
): { kernel: Exports; memory: WebAssembly.Memory; at: Record<Part, number> } {
  const at = {} as Record<Part, number>;
  let next = 0;
  for (const part in bytes) {
    at[part] = next;
    next += ROW_BYTES * Math.ceil(bytes[part] / ROW_BYTES);
  }
  const memory = new WebAssembly.Memory({ initial: Math.ceil(next / PAGE_BYTES) });
  compiled ??= new WebAssembly.Module(KERNEL);
  return { kernel: new WebAssembly.Instance(compiled, { env: { memory } }).exports as Exports, memory, at };
}
