import { InputError } from '../../errors.ts';
import { periodOf, type RegressionSample } from '../regression/sample.ts';
import { trimmedSplits } from '../regression/splits.ts';
import { type Design, fitDesign } from './model.ts';
import { estimatedDateLaw } from './null-law.ts';
import { LONGEST_WHOLE_PATH, pathStride, scanDates } from './scan.ts';
import { type Findings, type Rolling, RULES, type Rule } from './schemas.ts';
import { COMPARISONS } from './table-layout.ts';
import { forecastsAt } from './verdict.ts';

type Step = NonNullable<Rolling['path']>[number] & { rejecting: Rule[] };

function pairsFrom(sample: RegressionSample, first: number, n: number): RegressionSample {
  const { X, y, k, start, report } = sample;
  return {
    ...sample,
    n,
    X: X.subarray(first * k, (first + n) * k),
    y: y.subarray(first, first + n),
    start: start + first,
    report: { ...report, n, first: periodOf(sample, first), last: periodOf(sample, first + n - 1) },
  };
}

export function latestWindow(design: Design, window: number): Design {
  const { n, horizon } = design.sample;
  if (window + horizon > n) {
    throw new InputError(
      `window: ${window} leaves no forecast to score. The sample has ${n} pairs, so it can be ${n - horizon} at most.`,
    );
  }
  return { ...design, sample: pairsFrom(design.sample, n - window, window) };
}

function byRule<Value>(of: (rule: Rule) => Value): Record<Rule, Value> {
  return Object.fromEntries(RULES.map((rule) => [rule, of(rule)])) as Record<Rule, Value>;
}

/** Tests the window that starts at pair `first`, and forecasts from the row of its last target. */
function stepAt({ sample, p }: Design, first: number, window: number, { options, supWald }: Findings): Step {
  const { X, y, k, start, horizon } = sample;
  const { trim = 0.15, alpha, covariance } = options;
  const ahead = first + window - 1 + horizon;
  const model = fitDesign({
    sample: pairsFrom(sample, first, window),
    p,
    origin: start + ahead - horizon,
    values: X.subarray(ahead * k, (ahead + 1) * k),
  });
  const dates = trimmedSplits(window, trim);
  const stride = pathStride(dates.last - dates.first + 1);
  const { peak, waldPeak } = scanDates(model, { ...dates, stride }, covariance);
  const chosen = new Map<Rule, number>();
  for (const comparison of COMPARISONS) {
    const law = estimatedDateLaw(trim, comparison, peak.split / window);
    const forecast = forecastsAt(model, peak)[comparison];
    if (law.pValueOfW(peak.W) <= alpha) chosen.set(`${comparison}W`, forecast);
    if (law.pValueOfS(Math.sqrt(peak.W) - law.size) <= alpha) chosen.set(`${comparison}S`, forecast);
    // Andrews' test has its own estimate of the date, and one critical value for every window.
    if (waldPeak.wald >= supWald.criticalValue)
      chosen.set(`${comparison}SupWald`, forecastsAt(model, waldPeak)[comparison]);
  }
  return {
    period: periodOf(sample, ahead),
    actual: y[ahead],
    W: peak.W,
    breakPeriod: periodOf(model.sample, peak.split),
    forecasts: byRule((rule) => chosen.get(rule) ?? model.fullForecast),
    rejecting: [...chosen.keys()],
  };
}

function squaredErrors(steps: readonly Step[], rule: Rule): number {
  return steps.reduce((sum, { actual, forecasts }) => sum + (actual - forecasts[rule]) ** 2, 0);
}

/** Section 5.2: each test picks a forecast in every window, and the picks are scored as in Table 6. */
export function roll(design: Design, window: number, latest: Findings): Rolling {
  const { sample } = design;
  const windows = sample.n - window - sample.horizon + 1;
  const steps = Array.from({ length: windows }, (_, first) => {
    try {
      return stepAt(design, first, window, latest);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const span = `${periodOf(sample, first)} to ${periodOf(sample, first + window - 1)}`;
      error.message = `The window from ${span} cannot be tested. ${error.message}`;
      throw error;
    }
  });
  const flagged = steps.filter(({ rejecting }) => rejecting.length > 0);
  const yardstick = squaredErrors(flagged, 'postBreakSupWald');
  const listed = latest.options.fullPath || windows <= LONGEST_WHOLE_PATH;
  return {
    windows,
    flagged: flagged.length,
    rules: byRule((rule) => ({
      rejected: flagged.filter(({ rejecting }) => rejecting.includes(rule)).length / windows,
      msfe: squaredErrors(steps, rule) / windows,
      ...(yardstick > 0 && { relativeMsfe: squaredErrors(flagged, rule) / yardstick }),
    })),
    ...(listed && { path: steps.map(({ rejecting: _, ...step }) => step) }),
  };
}
