import { InputError } from '../../errors.ts';
import { notice, remedy } from '../../notices.ts';
import { segmentLength } from './statistics.ts';

export interface Segments {
  lambda1: number;
  lambda2: number;
  tau0: number;
  averageLambda2: number;
}

const FEWEST_FORECASTS = 10;

/** Fills in the fractions that were left out, and refuses those that n forecasts cannot tell apart. */
export function resolveSegments(
  n: number,
  given: Partial<Segments> & { lambda1: number; tau0: number },
): Segments {
  // Equation 21: this λ₂ gives the average statistic its greatest local power.
  const { lambda1, tau0, lambda2 = 0.9, averageLambda2 = given.lambda2 ?? (1 + tau0) / 2 } = given;
  if (n < FEWEST_FORECASTS)
    throw new InputError(`There are too few rows: ${n} forecasts, and the test needs ${FEWEST_FORECASTS}.`);
  for (const [name, fraction] of Object.entries({ lambda1, lambda2, averageLambda2 })) {
    if (segmentLength(n, fraction) < 2)
      throw new InputError(`${name}: ${fraction} keeps fewer than 2 of the ${n} forecasts.`);
  }
  if (segmentLength(n, lambda1) === segmentLength(n, lambda2)) {
    throw new InputError(
      notice(
        'same-segments',
        `lambda1 (${lambda1}) and lambda2 (${lambda2}) select the same ${segmentLength(n, lambda1)} forecasts, and the point statistic needs two different segments.`,
        remedy('averageLambda2', 'sets λ₂ for the average statistic alone'),
      ),
    );
  }
  if (n - segmentLength(n, tau0) < 2)
    throw new InputError(`tau0: ${tau0} leaves fewer than 2 segments of the ${n} forecasts to average.`);
  return { lambda1, lambda2, tau0, averageLambda2 };
}

/** The number of forecasts that the nearer pair of segments differs by. The normal limit rests on these alone. */
export function narrowestGap(n: number, { lambda1, lambda2, tau0 }: Segments): number {
  return Math.min(
    Math.abs(segmentLength(n, lambda1) - segmentLength(n, lambda2)),
    n - segmentLength(n, tau0),
  );
}
