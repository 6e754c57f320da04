import { InputError } from '../../errors.ts';
import { notice, type Remedy, remedy } from '../../notices.ts';

/** One period's utility of a gross return, and its derivative. */
export interface Curve {
  value(R: number): number;
  slope(R: number): number;
}

/** A utility from the appendix of McCracken and Valente (2016). */
export interface Utility {
  /** The Φ for which Ū(R₁ − Φ) = Ū(R₀). */
  fee(benchmark: Float64Array, candidate: Float64Array): number;
  /** The curve for a portfolio with these returns. Those with the same benchmark are in the same units. */
  curve(returns: Float64Array, benchmark: Float64Array): Curve;
}

export const BOUND_WEIGHTS: Remedy = remedy('weightBounds', 'limits the weights, and so the extreme returns');

/** An error that comes of extreme returns, which bounds on the weights may mend. */
export function extremeReturns(code: 'no-fee' | 'ruinous-return', message: string): InputError {
  return new InputError(notice(code, message, BOUND_WEIGHTS));
}
