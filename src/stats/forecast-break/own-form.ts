import { InputError } from '../../errors.ts';
import { notice, warned } from '../../notices.ts';
import { roundHalfUp, trimmedSplits } from '../regression/splits.ts';
import { type Dataset, labelOf } from '../testing/dataset.ts';
import { type Candidate, type OwnForecasts, readOwnForecasts } from './own-forecasts.ts';
import { pathStride } from './scan.ts';
import type { Findings, Options, Result } from './schemas.ts';
import { anyBreakTest, refuseSearchOptions, verdictAt, withShrinkage } from './verdict.ts';
import { conclusion, dateWarnings, tableWarnings } from './words.ts';

interface Chosen {
  dates: Candidate[];
  options: Options;
  /** How many dates the null law takes to have been tried. */
  expected: number;
}

function knownDate(
  data: Dataset,
  { candidates, n }: OwnForecasts,
  given: Options,
  at: number | string,
): Chosen {
  refuseSearchOptions(given);
  const rowOfPeriod = () => {
    try {
      return data.between({ from: String(at), to: String(at) }).start;
    } catch {
      return undefined;
    }
  };
  const split = typeof at === 'number' && at < n ? (at < 1 ? roundHalfUp(at * n) : at) : undefined;
  const row = split === undefined ? rowOfPeriod() : undefined;
  const date = candidates.find((each) => each.split === split || each.row === row);
  if (!date) throw new InputError(`breakAt: ${at} is not among the candidate dates.`);
  return { dates: [date], options: { ...given, breakAt: date.split }, expected: 1 };
}

function searchedDates({ candidates, n }: OwnForecasts, given: Options): Chosen {
  const { trim = 0.15, fullPath = false } = given;
  const { first, last } = trimmedSplits(n, trim);
  const dates = candidates.filter(({ split }) => split >= first && split <= last);
  if (dates.length === 0)
    throw new InputError(
      `No candidate date has from ${first} to ${last} observations before it, as trim requires.`,
    );
  return { dates, options: { ...given, trim, fullPath }, expected: last - first + 1 };
}

/** The test for any model, nonlinear or fitted by GMM, from the forecasts that it makes at each candidate date. */
export function runOwnForm(data: Dataset, given: Options): Result {
  const own = readOwnForecasts(data, given);
  const { n, full, name, report } = own;
  const { dates, options, expected } =
    given.breakAt === undefined ? searchedDates(own, given) : knownDate(data, own, given, given.breakAt);
  const peak = dates.reduce((best, date) => (date.W > best.W ? date : best));
  const stride = options.fullPath ? 1 : pathStride(dates.length);
  const periodAt = ({ row, split }: Candidate) =>
    data.periods ? labelOf(data, row) : `observation ${split + 1}`;
  const findings: Findings = {
    ...verdictAt(peak, n, options),
    breakPeriod: periodAt(peak),
    origin: `observation ${n}`,
    forecasts: withShrinkage(full, peak.postBreak, peak.W),
    // Equation 23: with no break at all, W has the law of Andrews' statistic for one coefficient.
    supWald: anyBreakTest(peak, 1, options),
    path: dates
      .filter((date, i) => i % stride === 0 || i === dates.length - 1 || date === peak)
      .map((date) => ({ preBreakRows: date.split, period: periodAt(date), W: date.W })),
    sample: report,
    options,
  };
  return {
    ...findings,
    hypotheses: {
      null: `Any break is too small to matter: the full-sample forecast is at least as accurate as the post-break one, ${name}.`,
      alternative: `The break is large enough that the post-break forecast, ${name}, has the smaller mean squared error.`,
    },
    conclusion: conclusion(findings, `the forecasts in ${name}`, 'the forecast'),
    ...warned([
      notice(
        'taken-as-given',
        'The variances are taken as given. They must measure estimation error alone, not the noise in the outcome. Without a correction for leverage, such as HC3, the test can reject twice as often as it should.',
      ),
      dates.length < expected &&
        notice(
          'dates-missing',
          `The table has ${dates.length} of the ${expected} dates that the p-values allow for, so the test may miss a break.`,
        ),
      ...dateWarnings(n, 1, findings),
      ...tableWarnings(findings),
    ]),
  };
}
