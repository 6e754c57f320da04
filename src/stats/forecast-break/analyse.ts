import { periodOf, type RegressionSample } from '../regression/sample.ts';
import { resolveSplit, trimmedSplits } from '../regression/splits.ts';
import { labelOf } from '../testing/dataset.ts';
import type { BreakModel } from './model.ts';
import { type Dates, type Point, pathStride, scanDates } from './scan.ts';
import type { Findings, Options } from './schemas.ts';
import { SplitFit } from './split-fit.ts';
import { anyBreakTest, refuseSearchOptions, verdictAt, withShrinkage } from './verdict.ts';

/** The resolved options have a `trim` exactly when the date is searched for. */
function resolveDates(sample: RegressionSample, given: Options): { dates: Dates; options: Options } {
  if (given.breakAt === undefined) {
    const { trim = 0.15, fullPath = false } = given;
    const { first, last } = trimmedSplits(sample.n, trim);
    const stride = fullPath ? 1 : pathStride(last - first + 1);
    return { dates: { first, last, stride }, options: { ...given, trim, fullPath } };
  }
  refuseSearchOptions(given);
  const breakAt = resolveSplit(sample, given.breakAt, 'breakAt');
  return { dates: { first: breakAt, last: breakAt, stride: 1 }, options: { ...given, breakAt } };
}

export function forecastsAt(model: BreakModel, { split, W }: Point): Findings['forecasts'] {
  const fit = new SplitFit(model);
  fit.moveTo(split);
  return withShrinkage(model.fullForecast, fit.postBreakForecast(), W);
}

export function analyse(model: BreakModel, given: Options): Findings {
  const { sample } = model;
  const { dates, options } = resolveDates(sample, given);
  const { path, peak, waldPeak } = scanDates(model, dates, options.covariance);
  return {
    ...verdictAt(peak, sample.n, options),
    breakPeriod: periodOf(sample, peak.split),
    origin: labelOf(sample.data, model.origin),
    forecasts: forecastsAt(model, peak),
    supWald: anyBreakTest(waldPeak, model.p, options),
    path: path.map(({ split, W }) => ({ preBreakRows: split, period: periodOf(sample, split), W })),
    sample: sample.report,
    options,
  };
}
