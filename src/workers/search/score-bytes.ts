import { bytesOf, doublesOf } from '../../ledger/blob.ts';
import type { Definition } from '../../ledger/search/definition.ts';
import { concat } from '../../log/bytes.ts';
import { allocateScores, arraysOf, type Scores } from '../../stats/snooping/scoring/scores.ts';

/** Stored scores of one chunk and measure: their arrays, one after another. */
export function packScores(scores: Scores): Uint8Array {
  return concat(arraysOf(scores).map(bytesOf));
}

export function unpackScores(
  bytes: Uint8Array,
  { B, calibrated = false }: Pick<Definition, 'B' | 'calibrated'>,
): Scores {
  const values = doublesOf(bytes);
  const models = values.length / (calibrated ? 2 * B + 3 : B + 1);
  let next = 0;
  return allocateScores({ models, B, calibrated }, (length) => {
    next += length;
    return values.subarray(next - length, next);
  });
}
