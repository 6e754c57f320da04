/** Numbers such as -99.99, which data libraries write where they have no value. */
import { remedy } from '../../notices.ts';
import { quote } from '../../wording.ts';
import { tableError } from '../remedies.ts';
import type { Column } from '../table.ts';

const CODE = /^(?:-9{2,7}|9{3,7})(?:\.9+)?$/;
const SMALLEST_CODE = 99;
/** A code is this many times the size of nine values in ten. */
const STANDS_OUT = 5;

/** Single precision holds -99.99 as -99.98999786…. */
const asWritten = (value: number): number =>
  Math.fround(value) === value ? Number(value.toPrecision(7)) : value;

const isCode = (value: number): boolean => Math.abs(value) >= SMALLEST_CODE && hasNines(value);

function hasNines(value: number): boolean {
  return Math.trunc(Math.abs(value)) % 100 === 99 && CODE.test(String(asWritten(value)));
}

/** True of most columns, and it spares them three passes: no value is missing, infinite, or large enough for a code. */
export function isOrdinary(values: Float64Array): boolean {
  for (let row = 0; row < values.length; row++) if (!(Math.abs(values[row]) < SMALLEST_CODE)) return false;
  return true;
}

export function withGaps(column: Column, missing: readonly number[]): Column {
  const codes = new Set([...missing, ...missing.map(Math.fround)]);
  return { ...column, values: column.values.map((value) => (codes.has(value) ? Number.NaN : value)) };
}

/** Refuses a run of nines that stands far from the other values in the given rows. */
export function refuseCodes(
  { name, values }: Column,
  rows: readonly number[],
  place: (row: number) => string,
): void {
  if (!values.some(isCode)) return;
  const others = rows.map((row) => values[row]).filter((value) => Number.isFinite(value) && !isCode(value));
  const sizes = Float64Array.from(others, Math.abs).sort();
  const usual = sizes[Math.floor(0.9 * sizes.length)];
  const standsOut = (code: number): boolean =>
    usual === undefined
      ? code < 0
      : Math.abs(code) > STANDS_OUT * usual && others.every((value) => value / code < 0.8);
  const code = [...new Set(rows.map((row) => values[row]).filter(isCode))].find(standsOut);
  if (code === undefined) return;
  throw tableError(
    'missing-value-code',
    `Column ${quote(name)} holds ${asWritten(code)} at ${place(rows.find((row) => values[row] === code) ?? 0)}, which looks like a code for a missing value.`,
    remedy('missing', 'reads it as a gap, as it does every number listed', code),
    remedy('missing', 'as an empty list ("") keeps it as a true value'),
  );
}
