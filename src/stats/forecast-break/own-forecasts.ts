import { InputError } from '../../errors.ts';
import { quoted } from '../../wording.ts';
import { completeColumns, type Dataset, type SampleReport } from '../testing/dataset.ts';
import type { Point } from './scan.ts';
import type { Options } from './schemas.ts';

/** A candidate date, and the row of the user's table that describes it. */
export interface Candidate extends Point {
  row: number;
  postBreak: number;
}

export interface OwnForecasts {
  n: number;
  full: number;
  /** The column of post-break forecasts, as messages name it. */
  name: string;
  candidates: Candidate[];
  report: SampleReport;
}

const COLUMNS = [
  'rowsBefore',
  'preBreakForecast',
  'postBreakForecast',
  'preBreakVariance',
  'postBreakVariance',
  'fullForecast',
] as const;
const NEEDED = [...COLUMNS, 'sampleSize'] as const;

/** A variance below this share of its parts is rounding error. */
const CANCELLED = 1e-12;

function requireOwnOptions(options: Options): { names: string[]; n: number } {
  const { base, arLags, intercept, horizon, breaking, covariance, window, sampleSize } = options;
  const missing = NEEDED.filter((option) => options[option] === undefined);
  if (missing.length === NEEDED.length)
    throw new InputError(`target: is missing. Give it, or your own forecasts: ${NEEDED.join(', ')}.`);
  if (missing.length > 0 || sampleSize === undefined)
    throw new InputError(`Your own forecasts also need ${missing.join(', ')}.`);
  const stray = Object.entries({
    base: base.length > 0,
    arLags: arLags > 0,
    intercept: !intercept,
    horizon: horizon > 1,
    breaking: breaking !== 'all',
    covariance: covariance !== 'hc3',
    window: window !== undefined,
  }).find(([, given]) => given);
  if (stray)
    throw new InputError(
      `${stray[0]} belongs to a regression on target, so it cannot go with your own forecasts.`,
    );
  return {
    names: [...COLUMNS, 'forecastCovariance' as const].flatMap((option) => options[option] ?? []),
    n: sampleSize,
  };
}

/** Equation 22 needs only the two forecasts and the variance of their difference, whatever model made them. */
export function readOwnForecasts(data: Dataset, options: Options): OwnForecasts {
  const { names, n } = requireOwnOptions(options);
  const { columns, start, report } = completeColumns(data, names, options, 1);
  const [splits, pre, post, preVariance, postVariance, full, covariance] = columns;
  const candidates = Array.from(splits, (split, i) => {
    const row = start + i;
    const refusal = (column: Float64Array, rule: string) =>
      new InputError(
        `Column ${quoted(names[columns.indexOf(column)])} is ${column[i]} at ${data.place(row)}, and ${rule}.`,
      );
    if (!Number.isInteger(split) || split < 1 || split >= n)
      throw refusal(splits, `must be a whole number from 1 to ${n - 1}, one less than sampleSize`);
    if (i > 0 && split <= splits[i - 1]) throw refusal(splits, 'must rise from row to row');
    if (full[i] !== full[0])
      throw refusal(full, 'must be the same in every row: the full sample has no date');
    for (const variance of [preVariance, postVariance])
      if (variance[i] <= 0) throw refusal(variance, 'a variance must be positive');
    const sum = preVariance[i] + postVariance[i];
    const shared = covariance?.[i] ?? 0;
    if (shared ** 2 > preVariance[i] * postVariance[i] || sum - 2 * shared <= CANCELLED * sum)
      throw refusal(
        covariance,
        'a covariance must be smaller in size than the product of the standard errors',
      );
    const W = (post[i] - pre[i]) ** 2 / (sum - 2 * shared);
    return { row, split, W, wald: W, postBreak: post[i] };
  });
  return { n, full: full[0], name: quoted(names[2]), candidates, report };
}
