import { InputError } from '../../errors.ts';
import { normalUpperTail } from '../distributions.ts';
import { defaultLags } from '../regression/long-run-variance.ts';
import { difference, type Losses, variation } from './losses.ts';
import type { Subject } from './read.ts';

export interface Outcome {
  statistic: number;
  pValue: number;
}

/** Equal losses in every row are no evidence for either side. */
export const TIE: Outcome = { statistic: 0, pValue: 1 };

/** A statistic against the normal's upper tail. */
export function normalTest(statistic: number): Outcome {
  return { statistic, pValue: Number.isNaN(statistic) ? statistic : normalUpperTail(statistic) };
}

/** dₜ, the benchmark's loss less the candidate's; undefined when the two are equal in every row. */
export function lossDifferential(losses: Losses, names: Subject['names']): Float64Array | undefined {
  const d = difference(losses.benchmark, losses.candidate);
  const kind = variation(d, losses.noise);
  if (kind === 'constant') {
    throw new InputError(
      `The comparison is degenerate: the losses of ${names.benchmark} and ${names.candidate} differ by the same amount in every row, so the difference has no variance.`,
    );
  }
  return kind === 'zero' ? undefined : d;
}

/** The usual Newey-West lags, but enough to span the overlap of forecasts that look several rows ahead. */
export function neweyWestLags(n: number, horizon: number): number {
  return Math.max(defaultLags(n), horizon - 1);
}
