import { InputError } from '../../errors.ts';
import { type Found, notice } from '../../notices.ts';
import { quoted } from '../../wording.ts';
import { recursiveForecasts } from '../regression/recursive.ts';
import { modelNames, periodOf, regressionSample } from '../regression/sample.ts';
import { resolveSplit } from '../regression/splits.ts';
import { completeColumns, type Dataset, type SampleReport } from '../testing/dataset.ts';
import { checkPanelOptions, isPanel, rowsOfParts } from '../testing/panel.ts';
import { shiftColumns } from '../testing/shift.ts';
import { type ColumnForm, columnsOfForm, type FormOptions, missingOption } from './forms.ts';
import { type Forecasts, type Losses, largestSize, readyLosses } from './losses.ts';
import { datedByOrigin, negatedLosses, shiftBy } from './mistakes.ts';
import { type ForecastPanel, panelOf } from './panel.ts';

/** What is compared, as a reply describes it. */
export interface Subject {
  names: { benchmark: string; candidate: string; actual?: string };
  sample: SampleReport;
  /** The rows that are scored. In the regression form they are the sample's later part. */
  scored: { n: number; first: string; last: string };
  /** In the regression form, the pairs before the first forecast. */
  resolved: { split?: number };
  /** Where a given forecast stands in its file. */
  place?(row: number): string;
  /** Likely mistakes in the given columns. */
  mistakes?: Found;
  /** One row a period, from a panel's several. */
  byPeriod(losses: Losses): Losses;
  panel?: ForecastPanel;
}

const FEWEST_FORECASTS = 3;
/** Errors below this share of the values are what rounding leaves of an exact fit. */
const EXACT = 1e-12;

/** A subject whose forecasts have yet to be scored. */
export type WithForecasts = Subject & { forecasts: Forecasts };

function readColumns(data: Dataset, options: FormOptions, form: ColumnForm) {
  checkPanelOptions(options);
  const names = columnsOfForm(options, form);
  const { columns, start, end, report: rows } = completeColumns(data, names, options, FEWEST_FORECASTS);
  const periods = isPanel(options) ? data.periods?.slice(start, end) : undefined;
  const panel = periods && panelOf(data, options, { start, end });
  const report = { ...rows, n: periods ? new Set(periods).size : rows.n };
  if (report.n < FEWEST_FORECASTS)
    throw new InputError(`There are too few periods: ${report.n}, and the test needs ${FEWEST_FORECASTS}.`);
  const labels = names.map((name) => quoted(name));
  const [benchmark, candidate] = labels.slice(-2);
  const subject: Subject = {
    names: { benchmark, candidate, ...(form === 'forecast' && { actual: labels[0] }) },
    sample: report,
    scored: { n: report.n, first: report.first, last: report.last },
    resolved: {},
    byPeriod: (losses) => panel?.byPeriod(losses) ?? losses,
    panel,
    place: (row) => data.place(start + row),
  };
  return { subject, columns, labels, start, end };
}

export function readLosses(data: Dataset, options: FormOptions): Subject & { losses: Losses } {
  const { subject, columns, labels } = readColumns(data, options, 'loss');
  const mistakes = [negatedLosses(columns.map((values, k) => ({ label: labels[k], values })))];
  return { ...subject, mistakes, losses: subject.byPeriod(readyLosses(columns[0], columns[1])) };
}

/** Errors are scored as forecasts: an error of e is what a forecast of −e makes when the value is 0. */
export function readErrors(data: Dataset, options: FormOptions): WithForecasts {
  const { subject, columns, labels } = readColumns(data, options, 'error');
  const exact = columns.findIndex((errors) => largestSize(errors) === 0);
  if (exact >= 0) throw new InputError(`There is a perfect fit: every error in ${labels[exact]} is 0.`);
  const [benchmark, candidate] = columns.map((errors) => errors.map((error) => -error));
  return { ...subject, forecasts: { actual: new Float64Array(benchmark.length), benchmark, candidate } };
}

function givenForecasts(given: Dataset, options: FormOptions): WithForecasts {
  const [actualName, ...forecastNames] = columnsOfForm(options, 'forecast');
  if (options.shift && forecastNames.includes(actualName))
    throw new InputError(`shift: ${quoted(actualName)} cannot be both the actual values and a forecast.`);
  const data = shiftColumns(given, forecastNames, options);
  const { subject, columns, labels, start, end } = readColumns(data, options, 'forecast');
  const [actual, benchmark, candidate] = columns;
  const parts = rowsOfParts(data, options, { start, end });
  const labelled = [benchmark, candidate].map((values, k) => ({ label: labels[k + 1], values }));
  return {
    ...subject,
    mistakes: [datedByOrigin(labelled, actual, parts)],
    forecasts: { actual, benchmark, candidate },
  };
}

function fittedForecasts(data: Dataset, options: FormOptions): WithForecasts {
  const { target, base = [], extra = [], arLags = 0, intercept = true } = options;
  checkPanelOptions(options);
  if (isPanel(options))
    throw new InputError('averageOver: needs given forecasts or losses, not the regression form.');
  if (target === undefined) throw missingOption('regression', 'target');
  if (extra.length === 0) throw missingOption('regression', 'extra');
  const sample = regressionSample(data, { ...options, target, base, extra, arLags, intercept });
  const split = resolveSplit(sample, options.split ?? 0.5);
  const n = sample.n - split;
  if (n < FEWEST_FORECASTS)
    throw new InputError(
      `split: there are too few rows after it; it leaves ${n} of ${sample.n} pairs to forecast.`,
    );
  const { actual, small, large } = recursiveForecasts(sample, split);
  const models = modelNames(sample);
  return {
    names: { actual: quoted(target), benchmark: models.small, candidate: models.large },
    forecasts: { actual, benchmark: small, candidate: large },
    sample: sample.report,
    scored: { n, first: periodOf(sample, split), last: sample.report.last },
    resolved: { split },
    byPeriod: (losses) => losses,
  };
}

/** Two forecasts of the same values: read from their columns, or made by the small and the large model. */
export function readForecasts(
  data: Dataset,
  options: FormOptions,
  form: 'forecast' | 'regression',
): WithForecasts {
  const subject = form === 'forecast' ? givenForecasts(data, options) : fittedForecasts(data, options);
  const { forecasts, names } = subject;
  const negligible = EXACT * largestSize(forecasts.actual);
  for (const side of ['benchmark', 'candidate'] as const) {
    if (!forecasts[side].every((value, t) => Math.abs(value - forecasts.actual[t]) <= negligible)) continue;
    const message = `There is a perfect fit: ${names[side]} gives ${names.actual} without error.`;
    throw new InputError(form === 'forecast' ? notice('perfect-fit', message, shiftBy(1)) : message);
  }
  return subject;
}

/** Refuses a horizon or a number of lags that n forecasts cannot carry. */
export function requireBelowLength(n: number, options: { horizon: number; lags: number }): void {
  const tooLong = (name: 'horizon' | 'lags') =>
    `${name}: ${options[name]} must be less than the number of forecasts, ${n}.`;
  if (options.horizon >= n) {
    throw new InputError(
      `${tooLong('horizon')} The test needs many forecast origins, with one row for each. The steps of a single path from one origin share their shocks, and count as one observation.`,
    );
  }
  if (options.lags >= n) throw new InputError(tooLong('lags'));
}
