import { z } from 'zod';
import { InputError } from '../../errors.ts';
import { concat } from '../../log/bytes.ts';
import type { Standing } from '../../stats/forward/standings.ts';
import { type Cells, cellCount, type ForwardStudy, type Outcome } from '../../stats/forward/study.ts';
import { type Blob, blobOf, bytesOf, doublesOf } from '../blob.ts';
import { canonicalBytes, conform, parseJson } from '../json.ts';
import { parseRecord } from '../stored.ts';
import { lineSchema } from '../text.ts';
import { FORWARD_LIMITS } from './limits.ts';

// The bulk data that a forward test's entries name.

const ZONED_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d{1,9})?)?(Z|[+-](0\d|1[0-4]):[0-5]\d)$/;
const DEADLINE = 'must be an ISO time with its zone, such as 2027-01-04T16:00:00-05:00';

/** It is kept as it was written, because its zone says on which calendar day it falls. */
export const deadlineSchema = z
  .string(DEADLINE)
  .refine((text) => ZONED_TIME.test(text) && z.regexes.date.test(text.slice(0, 10)), DEADLINE)
  .refine((text) => !ZONED_TIME.test(text) || !Number.isNaN(Date.parse(text)), DEADLINE);

const scheduleSchema = z
  .array(z.strictObject({ period: lineSchema, deadline: deadlineSchema }))
  .max(FORWARD_LIMITS.rounds);
export type Scheduled = z.infer<typeof scheduleSchema>[number];

export function scheduleBlob(rounds: readonly Scheduled[]): Blob {
  return blobOf(canonicalBytes(rounds));
}

export function readSchedule(bytes: Uint8Array): Scheduled[] {
  return conform(scheduleSchema, parseJson(bytes, 'the schedule'), 'the schedule');
}

export const SALT_BYTES = 32;

/** The one spelling of a missing value, since a NaN has many. */
const MISSING = 0x7ff8000000000000n;

/** Rows of doubles, one after another, with −0 written as 0. */
function rowBytes(rows: readonly ArrayLike<number>[], width: number): Uint8Array {
  const doubles = new Float64Array(rows.length * width);
  const bits = new BigUint64Array(doubles.buffer);
  for (const [k, row] of rows.entries()) doubles.set(row, k * width);
  for (let k = 0; k < doubles.length; k++) {
    if (Number.isNaN(doubles[k])) bits[k] = MISSING;
    else if (doubles[k] === 0) doubles[k] = 0;
  }
  return bytesOf(doubles);
}

function rowsIn(bytes: Uint8Array, rows: number, width: number, what: string): Float64Array[] {
  if (bytes.length !== 8 * rows * width) throw new InputError(`the blob of ${what} has the wrong length`);
  const doubles = doublesOf(bytes);
  return Array.from({ length: rows }, (_, k) => doubles.subarray(k * width, (k + 1) * width));
}

/** What one entry predicts for one round. The salt keeps anyone from guessing the values from the digest. */
export function predictionsBlob(study: ForwardStudy, salt: Uint8Array, predictions: readonly Cells[]): Blob {
  return blobOf(concat([salt, rowBytes(predictions, cellCount(study))]));
}

export function readPredictions(study: ForwardStudy, bytes: Uint8Array, entrants: number): Cells[] {
  return rowsIn(bytes.subarray(SALT_BYTES), entrants, cellCount(study), 'predictions');
}

/** A row for each round: its series' values, and then its risk-free rate. */
export function outcomesBlob({ series }: ForwardStudy, outcomes: readonly Outcome[]): Blob {
  const rows = outcomes.map(({ values, riskFree }) => [...values, riskFree]);
  return blobOf(rowBytes(rows, series.length + 1));
}

export function readOutcomes({ series }: ForwardStudy, bytes: Uint8Array, rounds: number): Outcome[] {
  return rowsIn(bytes, rounds, series.length + 1, 'outcomes').map((row) => ({
    values: row.subarray(0, -1),
    riskFree: row[series.length],
  }));
}

/** Each entrant's standing, in order of entry. After a correction, also on the outcomes as they were first posted. */
export interface Standings {
  entrants: Standing[];
  asFirstPosted?: Standing[];
}

export function standingsBlob(standings: Standings): Blob {
  return blobOf(canonicalBytes(standings));
}

export function readStandings(bytes: Uint8Array): Standings {
  return parseRecord(bytes, 'the standings');
}
