import { LeastSquares } from '../regression/least-squares.ts';

/** The rows of a regression, k predictors to each. */
export interface Rows {
  X: Float64Array;
  y: Float64Array;
}

/** Is given the fit on the rows from `start` up to `end`, which is valid only during the call. */
type Visit = (fit: LeastSquares, start: number, end: number) => void;

/** Visits one window for each end from `first` to `last`, both included. */
export type Windows = (rows: Rows, visit: Visit) => void;

export interface WindowEnds {
  first: number;
  last: number;
}

export function expandingWindows(k: number, { first, last }: WindowEnds): Windows {
  const fit = new LeastSquares(k);
  return ({ X, y }, visit) => {
    fit.reset();
    for (let end = 1; end <= last; end++) {
      fit.add(X, (end - 1) * k, y[end - 1]);
      if (end >= first) visit(fit, 0, end);
    }
  };
}

/**
 * Windows of a fixed length, without ever removing a row. Each is the rows before a pivot, fitted backwards from it,
 * joined to those after it, fitted forwards. The pivot moves on when the window has passed it.
 */
export function rollingWindows(k: number, { first, last }: WindowEnds, length: number): Windows {
  const older = Array.from({ length: Math.min(length, last - first + 1) }, () => new LeastSquares(k));
  const growing = new LeastSquares(k);
  return ({ X, y }, visit) => {
    for (let pivot = first; pivot <= last; pivot += length) {
      growing.reset();
      for (let step = length - 1; step >= 0; step--) {
        const row = pivot - length + step;
        growing.add(X, row * k, y[row]);
        if (step < older.length) older[step].copyFrom(growing);
      }
      growing.reset();
      for (let end = pivot; end < pivot + length && end <= last; end++) {
        if (end > pivot) growing.add(X, (end - 1) * k, y[end - 1]);
        const fit = older[end - pivot];
        fit.absorb(growing);
        visit(fit, end - length, end);
      }
    }
  };
}
