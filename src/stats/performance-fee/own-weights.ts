import { InputError } from '../../errors.ts';
import type { Notice } from '../../notices.ts';
import { quoted } from '../../wording.ts';
import { datedByOrigin } from '../forecasts/mistakes.ts';
import type { RegressionSample } from '../regression/sample.ts';
import { columnOf } from '../testing/dataset.ts';
import { SIDES, type Side } from './market.ts';
import type { Options } from './options.ts';

/** No more than `weightBounds` allows. Beyond it, the fourth powers in a standard error could overflow. */
const LARGEST_WEIGHT = 1e6;

const fieldsOf = (side: Side) => [`${side}Weight`, `${side}Mean`, `${side}Variance`] as const;

/** The columns of the user's own weights and forecasts; none in the regression form. */
export function ownColumns(options: Options): string[] {
  return SIDES.flatMap(fieldsOf).flatMap((field) => options[field] ?? []);
}

export function ownForecastsMistake(
  { data, start, n, y }: RegressionSample,
  options: Options,
): Notice | undefined {
  const names = SIDES.flatMap((side) => options[`${side}Mean`] ?? []);
  return datedByOrigin(
    names.map((name) => ({ label: quoted(name), values: columnOf(data, name).subarray(start, start + n) })),
    y,
  );
}

/** Refuses what only fitted models use, since it would be ignored. */
export function refuseModelOptions(options: Options): void {
  const given = {
    extra: options.extra.length > 0,
    base: options.base.length > 0,
    arLags: options.arLags > 0,
    intercept: !options.intercept,
    scheme: options.scheme !== 'recursive',
    split: options.split !== undefined,
    benchmarkExtra: options.benchmarkExtra?.length,
    varianceBase: options.varianceBase?.length,
    varianceExtra: options.varianceExtra?.length,
  };
  const field = Object.entries(given).find(([, isGiven]) => isGiven)?.[0];
  if (field === undefined) return;
  throw new InputError(
    `${field} belongs to models that the test fits. With your own weights or forecasts nothing is fitted and every row is scored; from and to choose the rows.`,
  );
}

/** One side's weights before any bounds: as given, or by equation 2 from its forecasts. */
function unboundedWeights({ data, start, n }: RegressionSample, options: Options, side: Side) {
  const [weight, mean, variance] = fieldsOf(side).map((field) => options[field]);
  const read = (column: string) => columnOf(data, column).slice(start, start + n);
  if (weight !== undefined && mean === undefined && variance === undefined)
    return { weights: read(weight), name: `the weights ${quoted(weight)}` };
  if (weight !== undefined || mean === undefined || variance === undefined)
    throw new InputError(`Give either ${side}Weight, or both ${side}Mean and ${side}Variance.`);
  const variances = read(variance);
  const t = variances.findIndex((value) => value <= 0);
  if (t >= 0)
    throw new InputError(
      `A variance must be positive, but ${quoted(variance)} is ${variances[t]} at ${data.place(start + t)}.`,
    );
  return {
    weights: read(mean).map((forecast, row) => forecast / (options.riskAversion * variances[row])),
    name: `the forecasts ${quoted(mean)} and ${quoted(variance)}`,
  };
}

export function ownWeights(sample: RegressionSample, options: Options, side: Side) {
  const [lowest, highest] = options.weightBounds ?? [-Infinity, Infinity];
  const { weights: unbounded, name } = unboundedWeights(sample, options, side);
  const weights = unbounded.map((weight) => Math.min(highest, Math.max(lowest, weight)));
  const t = weights.findIndex((weight) => Math.abs(weight) > LARGEST_WEIGHT);
  if (t < 0) return { weights, name };
  throw new InputError(
    `With ${name}, the position is ${weights[t].toPrecision(3)} times wealth at ${sample.data.place(sample.start + t)}. Check the units, or set weightBounds.`,
  );
}
