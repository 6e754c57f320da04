import { InputError } from '../../errors.ts';
import { warned } from '../../notices.ts';
import { quoted } from '../../wording.ts';
import { periodOf, type RegressionSample } from '../regression/sample.ts';
import { resolveSplit, trimmedSplits } from '../regression/splits.ts';
import type { Dataset } from '../testing/dataset.ts';
import { labelOf } from '../testing/dataset.ts';
import { type BreakModel, breakDesign, type Design, fitDesign } from './model.ts';
import { latestWindow, roll } from './rolling.ts';
import { type Dates, pathStride, scanDates } from './scan.ts';
import { type Findings, type Options, ownShape, type Result } from './schemas.ts';
import { anyBreakTest, forecastsAt, refuseSearchOptions, verdictAt } from './verdict.ts';
import { conclusion, hypotheses, rollingConclusion, warnings } from './words.ts';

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

function analyse(model: BreakModel, given: Options): Findings {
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

function testOnce(design: Design, options: Options): Result {
  const model = fitDesign(design);
  const findings = analyse(model, options);
  return {
    ...findings,
    hypotheses: hypotheses(model),
    conclusion: conclusion(findings, quoted(design.sample.target), 'the coefficients'),
    ...warned(warnings(model, findings)),
  };
}

export function runRegressionForm(data: Dataset, options: Options, target: string): Result {
  const stray = Object.entries(options).find(([option, value]) => option in ownShape && value !== undefined);
  if (stray) throw new InputError(`${stray[0]} belongs to your own forecasts, so it cannot go with target.`);
  const design = breakDesign(data, { ...options, target });
  const { window } = options;
  if (window === undefined) return testOnce(design, options);
  if (options.breakAt !== undefined)
    throw new InputError('Each window searches for its own date, so window cannot go with breakAt.');
  const latest = testOnce(latestWindow(design, window), options);
  const rolling = roll(design, window, latest);
  return { ...latest, rolling, conclusion: `${latest.conclusion} ${rollingConclusion(rolling, options)}` };
}
