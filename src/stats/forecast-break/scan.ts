import { InputError } from '../../errors.ts';
import { Ceiling, NO_CEILING } from './ceiling.ts';
import type { BreakModel } from './model.ts';
import { SplitFit } from './split-fit.ts';
import { type Covariance, type Wald, waldAt } from './wald.ts';

export interface Point extends Wald {
  split: number;
}

export interface Scan {
  path: Point[];
  /** Where W is largest, and where the usual Wald statistic is. The earliest date wins a tie. */
  peak: Point;
  waldPeak: Point;
}

/** The break dates to try, as numbers of pairs before the break. */
export interface Dates {
  first: number;
  last: number;
  /** The path holds every `stride`-th of them, the last, and the peak. */
  stride: number;
}

export const LONGEST_WHOLE_PATH = 2000;
const THINNED_PATH = 500;

export function pathStride(dates: number): number {
  return dates > LONGEST_WHOLE_PATH ? Math.ceil(dates / THINNED_PATH) : 1;
}

function requireRoom({ sample, p }: BreakModel, { first, last }: Dates): void {
  const { n, k } = sample;
  const fewest = Math.min(first, n - last);
  if (fewest > p && n > k + p) return;
  throw new InputError(
    `There are too few rows: trim or breakAt leaves ${fewest} of the ${n} pairs on one side of the break. The test needs more than ${p} on each side, and more than ${k + p} in all.`,
  );
}

/** The ceiling takes about k⁴ steps at a date, and HC3 itself about n·k·p. */
function ceilingFor(model: BreakModel, { stride }: Dates, covariance: Covariance): Ceiling | undefined {
  const { n, k } = model.sample;
  return covariance === 'hc3' && stride > 1 && 8 * k ** 3 < n * model.p ? new Ceiling(model) : undefined;
}

function higher(best: Point, point: Point, key: keyof Wald): Point {
  return point[key] > best[key] || (point[key] === best[key] && point.split < best.split) ? point : best;
}

/**
 * The exact suprema over every date. HC3 needs a pass over the data at each one, so in a long sample a date off
 * the path gets that pass only if its ceiling reaches the best so far.
 */
export function scanDates(model: BreakModel, dates: Dates, covariance: Covariance): Scan {
  requireRoom(model, dates);
  const { first, last, stride } = dates;
  const onPath = (split: number) => (split - first) % stride === 0 || split === last;
  const path: Point[] = [];
  const pointAt = (fit: SplitFit): Point => {
    const { W, wald } = waldAt(fit, covariance);
    return { split: fit.split, W, wald };
  };

  let fit = new SplitFit(model);
  for (let split = first; split <= last; split++) {
    if (!onPath(split)) continue;
    fit.moveTo(split);
    path.push(pointAt(fit));
  }
  let peak = path.reduce((best, point) => higher(best, point, 'W'));
  let waldPeak = path.reduce((best, point) => higher(best, point, 'wald'));

  fit = new SplitFit(model);
  const ceiling = ceilingFor(model, dates, covariance);
  for (let split = first; split <= last; split++) {
    if (onPath(split)) continue;
    fit.moveTo(split);
    const bound = ceiling?.at(fit) ?? NO_CEILING;
    if (bound.W < peak.W && bound.wald < waldPeak.wald) continue;
    const point = pointAt(fit);
    peak = higher(peak, point, 'W');
    waldPeak = higher(waldPeak, point, 'wald');
  }
  if (!onPath(peak.split)) path.splice(Math.ceil((peak.split - first) / stride), 0, peak);
  return { path, peak, waldPeak };
}
