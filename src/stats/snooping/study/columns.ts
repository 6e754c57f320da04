import { InputError } from '../../../errors.ts';
import { type Notice, notice, type Remedy } from '../../../notices.ts';
import { arePositions } from './position-bytes.ts';

/** Small enough that the square of a sum of squared errors is still a finite double. */
const LARGEST_VALUE = 1e50;

/** How an error message names a column, and a row of it counted from 0. */
export interface ColumnNames {
  label: string;
  place: (row: number) => string;
  /** What to offer for a gap. */
  forGaps?: Remedy[];
}

/** A checked copy of n finite numbers. */
export function toNumbers(values: ArrayLike<unknown>, n: number, names: ColumnNames): Float64Array {
  checkLength(values, n, names);
  const numbers = new Float64Array(n);
  for (let row = 0; row < n; row++) {
    const value = values[row];
    if (typeof value !== 'number' || !(Math.abs(value) <= LARGEST_VALUE)) {
      throw refusal(
        names,
        row,
        whyNotNumber(value, names) ?? `${value} is beyond the limit of ±${LARGEST_VALUE}`,
      );
    }
    // Adding 0 turns −0 into 0, so that equal series have equal bytes.
    numbers[row] = value + 0;
  }
  return numbers;
}

/** Whether `toNumbers` would take them as they are, but for the sign of a zero. */
export function areNumbers(values: ArrayLike<unknown>, n: number): values is Float64Array {
  if (!(values instanceof Float64Array) || values.length !== n) return false;
  for (let row = 0; row < n; row++) if (!(Math.abs(values[row]) <= LARGEST_VALUE)) return false;
  return true;
}

/** A checked copy of n positions, a byte each. */
export function toPositions(values: ArrayLike<unknown>, n: number, names: ColumnNames): Int8Array {
  checkLength(values, n, names);
  if (values instanceof Int8Array && arePositions(values)) return new Int8Array(values);
  const positions = new Int8Array(n);
  for (let row = 0; row < n; row++) {
    const value = values[row];
    if (value !== 1 && value !== 0 && value !== -1) {
      throw refusal(names, row, whyNotNumber(value, names) ?? `a position must be -1, 0 or 1, not ${value}`);
    }
    positions[row] = value;
  }
  return positions;
}

export function refusal({ label, place }: ColumnNames, row: number, cause: string | Notice): InputError {
  const said = typeof cause === 'string' ? notice(InputError.code, cause) : cause;
  return new InputError({ ...said, message: `In ${label}, ${place(row)}: ${said.message}.` });
}

function checkLength(values: ArrayLike<unknown>, n: number, { label }: ColumnNames): void {
  if (typeof values !== 'object' || typeof values?.length !== 'number') {
    throw new InputError(`Expected a list of ${n} numbers for ${label}.`);
  }
  if (values.length !== n) {
    throw new InputError(`Expected ${n} values, one a period, but ${label} has ${values.length}.`);
  }
}

function whyNotNumber(value: unknown, { forGaps = [] }: ColumnNames): string | Notice | undefined {
  const gap = (cause: string) => notice(InputError.code, cause, ...forGaps);
  if (value === null || value === undefined || value === '') return gap('the value is missing (a gap)');
  if (typeof value === 'string') return `the text ${JSON.stringify(value.slice(0, 40))} is not a number`;
  if (typeof value !== 'number') return `a value of type ${typeof value} is not a number`;
  return Number.isNaN(value) ? gap('the value is missing or not a number (NaN)') : undefined;
}
