import { type Found, notice, remedy } from '../../notices.ts';
import { percentText, pText, quantity, quoted } from '../../wording.ts';
import { crossMoment, demeaned } from '../regression/long-run-variance.ts';
import { columnOf } from '../testing/dataset.ts';
import type { BreakModel } from './model.ts';
import type { Findings, Options, Result, Rolling } from './schemas.ts';
import { TABLE_PATHS } from './table-layout.ts';

const FEWEST_PAIRS_PER_COEFFICIENT = 8;
/** Table 3: with an autocorrelation of 0.9 the size is off until there are about 480 pairs. */
const PERSISTENT = 0.85;
const ENOUGH_FOR_PERSISTENCE = 480;

export function hypotheses({ sample, p }: BreakModel): Result['hypotheses'] {
  const target = quoted(sample.target);
  return {
    null: `Any break in the coefficients (${sample.names.slice(0, p).join(', ')}) is too small to matter: the full-sample forecast of ${target} is at least as accurate as the post-break one.`,
    alternative: `The break is large enough that the post-break forecast of ${target} has the smaller mean squared error.`,
  };
}

/** `subject` names what is forecast, and `broken` what the sup-Wald test looks at. */
export function conclusion(findings: Findings, subject: string, broken: string): string {
  const { comparisons, supWald, recommended, forecasts, breakPeriod, options } = findings;
  const { alpha, trim, recommendBy = 'W' } = options;
  const verdict = (p: number) => `${p <= alpha ? 'is' : 'is not shown to be'} more accurate`;
  const { pValue } = comparisons.postBreak[recommendBy];
  const shrunk = comparisons.shrinkage[recommendBy].pValue;
  const judged = recommendBy === 'S' ? ' by S' : '';
  const anyBreak = `${trim ? "Andrews' sup-Wald test" : 'The usual Wald test'} ${supWald.pValue <= alpha ? 'finds a' : 'does not find a'} break in ${broken} (${pText(supWald.pValue)}).`;
  const value = Number(forecasts[recommended].toPrecision(6));
  return [
    `For ${subject}, with a break at ${breakPeriod} (${trim ? 'estimated' : 'given'}) and at the ${percentText(alpha)} level${judged}, the post-break forecast ${verdict(pValue)} than the full-sample forecast (${pText(pValue)}), and the shrinkage forecast ${verdict(shrunk)} (${pText(shrunk)}).`,
    anyBreak,
    recommended === 'full'
      ? `Use the full-sample forecast, ${value}. This does not show that there is no break, or that the forecasts are equally good.`
      : `Use the shrinkage forecast, ${value}, which beats the post-break one at nearly every size of break.`,
  ].join(' ');
}

export function rollingConclusion(
  { windows, flagged, rules }: Rolling,
  { window, recommendBy = 'W' }: Options,
): string {
  const start = `That is the latest window of ${window} pairs. Of ${windows} earlier ones,`;
  const { relativeMsfe, msfe } = rules[`shrinkage${recommendBy}`];
  if (relativeMsfe === undefined)
    return `${start} ${flagged} had a test reject, which leaves no errors to compare.`;
  return `${start} ${flagged} had a test reject. In those, shrinking when ${recommendBy} rejects gave ${quantity(relativeMsfe)} times the mean squared error of dropping the old data when sup-Wald rejects. Over all windows it gave ${quantity(msfe / rules.full.msfe)} times that of the full-sample forecast. These ratios describe this sample, and are not tests.`;
}

function autocorrelation(x: Float64Array): number {
  const centred = demeaned(x);
  return crossMoment(centred, centred, 1) / crossMoment(centred, centred, 0);
}

function persistentColumns({ sample }: BreakModel): string[] {
  const { data, terms, start, n } = sample;
  const persistent = terms.flatMap((term) => {
    if (!term) return [];
    const values = columnOf(data, term.column).subarray(start - term.lag, start - term.lag + n);
    return autocorrelation(values) > PERSISTENT ? [term.column] : [];
  });
  return [...new Set(persistent)];
}

/** Each side is centred on its own, since a shift in the mean would itself look like autocorrelation. */
function errorAutocorrelation({ residuals }: BreakModel, split: number): number {
  const errors = new Float64Array(residuals.length);
  errors.set(demeaned(residuals.subarray(0, split)));
  errors.set(demeaned(residuals.subarray(split)), split);
  return autocorrelation(errors);
}

function dataWarnings(model: BreakModel, { preBreakRows, origin }: Findings): Found {
  const { n, horizon, report } = model.sample;
  const persistent = n < ENOUGH_FOR_PERSISTENCE ? persistentColumns(model) : [];
  const serial = errorAutocorrelation(model, preBreakRows);
  return [
    horizon > 1 &&
      notice(
        'overlapping-errors',
        `The theory is for one step ahead. At horizon ${horizon} the errors overlap, which neither covariance allows for, so the p-values are likely to be too small.`,
      ),
    horizon === 1 &&
      serial > 3 / Math.sqrt(n) &&
      notice(
        'autocorrelated',
        `The errors are autocorrelated (${serial.toFixed(2)} at lag 1), so the p-values are likely to be too small. More lags of the target may mend that.`,
        remedy('arLags', 'says how many the model has'),
      ),
    persistent.length > 0 &&
      notice(
        'persistent-predictor',
        `A predictor is highly persistent (${quoted(persistent)}) and there are only ${n} pairs. The test can then reject twice as often as it should, and has little power against early breaks.`,
      ),
    report.trimmed.end > 0 &&
      notice(
        'incomplete-rows',
        `The last rows are incomplete: the pairs end at ${report.last}, and the forecasts use the predictors of ${origin}.`,
      ),
  ];
}

export function dateWarnings(n: number, p: number, { preBreakRows, path, options }: Findings): Found {
  const shorter = Math.min(preBreakRows, n - preBreakRows);
  const searched = options.trim !== undefined;
  return [
    !searched &&
      notice(
        'date-taken-as-given',
        'The p-values hold only if the date was chosen without looking at this data. Otherwise let the test search for it.',
      ),
    searched &&
      [path[0], path[path.length - 1]].some((end) => end.preBreakRows === preBreakRows) &&
      notice(
        'break-at-edge',
        'W is largest at the edge of the dates searched, so the break may lie outside them.',
      ),
    shorter < FEWEST_PAIRS_PER_COEFFICIENT * p &&
      notice(
        'short-sample',
        `One side of the break has only ${shorter} pairs, too few to rely on large-sample p-values.`,
      ),
  ];
}

export function tableWarnings({ comparisons, options }: Findings): Found {
  const { alpha, trim } = options;
  const disagree = ({ W, S }: Findings['comparisons']['postBreak']) =>
    W.pValue <= alpha !== S.pValue <= alpha;
  return [
    Object.values(comparisons).some(disagree) &&
      notice(
        'borderline',
        'W and S disagree at this level, so the result is borderline. S keeps its size better for early and late breaks.',
      ),
    trim !== undefined &&
      alpha < 100 / TABLE_PATHS &&
      notice(
        'extreme-alpha',
        'At so small an alpha the critical values rest on few simulated paths, or are extrapolated.',
      ),
  ];
}

export function warnings(model: BreakModel, findings: Findings): Found {
  return [
    ...dataWarnings(model, findings),
    ...dateWarnings(model.sample.n, model.p, findings),
    ...tableWarnings(findings),
  ];
}
