import { KERNEL } from './kernel.built.ts';

const PAGE_BYTES = 2 ** 16;
/** The kernel looks a vector ahead. */
const SLACK = 16;
const TENS = 20;
const MOST_POWER = 280;

export interface CsvKernel
  extends Record<'count' | 'isAscii' | 'readLine', (...addresses: number[]) => number> {
  memory: ArrayBuffer;
  /** The first address that is the caller's to use. */
  free: number;
}

let shared: { module: WebAssembly.Module; powers: BigUint64Array } | undefined;

/** An instance of kernel/csv.ts, with that many bytes to spare. */
export function loadCsvKernel(bytes: number): CsvKernel {
  shared ??= { module: new WebAssembly.Module(KERNEL), powers: tablesOfPowers() };
  const free = shared.powers.byteLength;
  const memory = new WebAssembly.Memory({ initial: Math.ceil((free + bytes + SLACK) / PAGE_BYTES) });
  new BigUint64Array(memory.buffer).set(shared.powers);
  const { exports } = new WebAssembly.Instance(shared.module, { env: { memory } });
  return { ...exports, memory: memory.buffer, free } as CsvKernel;
}

/** As kernel/numerals.ts expects them. */
function tablesOfPowers(): BigUint64Array {
  const tens = Array.from({ length: TENS }, (_, power) => 10n ** BigInt(power));
  const fives = Array.from({ length: 2 * MOST_POWER + 1 }, (_, k) => leadingBitsOfFiveTo(k - MOST_POWER));
  return BigUint64Array.from([...tens, ...fives.flatMap((bits) => [bits, bits >> 64n])]);
}

/** 128 bits, rounded as in appendix B of Lemire (2021). */
function leadingBitsOfFiveTo(q: number): bigint {
  const lengthOf = (value: bigint) => BigInt(value.toString(2).length);
  const power = 5n ** BigInt(Math.abs(q));
  const scale = q >= -27 ? lengthOf(power) + 127n : 2n * lengthOf(power) + 128n;
  const bits = q >= 0 ? power : (1n << scale) / power + 1n;
  return bits >> (lengthOf(bits) - 128n);
}
