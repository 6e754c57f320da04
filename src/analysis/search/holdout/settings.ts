import { InputError } from '../../../errors.ts';
import type { Definition } from '../../../ledger/search/definition.ts';
import { BOOTSTRAP_LIMITS } from '../../../stats/resampling/stationary.ts';
import { detectableAdvantage } from '../../../stats/snooping/holdout.ts';
import { readPeriods } from '../../../tables/dates/canonical.ts';
import { periodFilter } from '../../../tables/dates/range.ts';
import { quote } from '../../../wording.ts';

export const DEFAULT_FINALISTS = 3;

export function heldCount(asked: number | string, n: number, periods?: readonly string[]): number {
  if (typeof asked === 'number' && asked >= 0 && asked < 1) return Math.floor(asked * n + 0.5);
  // A command line cannot tell a year from a count, but no count is above n.
  if (typeof asked === 'number' && (asked <= n || !periods)) return asked;
  if (!periods)
    throw new InputError(
      `holdout: ${quote(String(asked))} names a period, but there are none. Give a number of periods or a fraction.`,
    );
  const rows = periods.map((_, row) => row);
  const first = rows.findIndex(
    periodFilter(readPeriods(periods, {}), rows, { from: String(asked) }, 'holdout'),
  );
  return first < 0 ? 0 : n - first;
}

/** The settings of a holdout, from a count, a fraction or its first period. There is none for 0. */
export function resolveHoldout(
  { holdout: asked, finalists }: { holdout?: number | string; finalists?: number },
  { n, periods }: { n: number; periods?: readonly string[] },
): Pick<Definition, 'holdout' | 'finalists'> {
  if (!asked) {
    if (finalists !== undefined) throw new InputError('finalists: only a holdout has finalists');
    return { holdout: undefined, finalists: undefined };
  }
  const holdout = heldCount(asked, n, periods);
  const { minN } = BOOTSTRAP_LIMITS;
  if (Number.isInteger(holdout) && holdout >= minN && n - holdout >= minN)
    return { holdout, finalists: finalists ?? DEFAULT_FINALISTS };
  throw new InputError(
    `holdout: ${asked} would hold ${holdout} of the ${n} periods. The search and the holdout each need a whole number of them, ${minN} or more.`,
  );
}

/** What whoever creates a project should know of its holdout, or of having none. */
export function holdoutAdvice({ n, holdout }: Pick<Definition, 'n' | 'holdout'>, perYear?: number): string {
  const m = holdout ?? Math.max(BOOTSTRAP_LIMITS.minN, Math.round(n / 4));
  const size = detectableAdvantage(m);
  const yearly = perYear
    ? `, which for returns is a Sharpe ratio of ${(size * Math.sqrt(perYear)).toFixed(1)} a year on the difference from the benchmark`
    : '';
  const power = `detect an advantage of ${size.toFixed(2)} standard deviations a period${yearly} (4 times in 5, among three finalists)`;
  return holdout
    ? `The holdout of ${m} periods can ${power}.`
    : `A holdout is recommended (holdout 0.25, fixed when the project is created): without one, an optimizer or a blend of the leaders makes noise look significant. The last ${m} periods could ${power}.`;
}

/** The test that gives the verdict. There is none to choose with a holdout. */
export function resolveHeadline({
  headline,
  holdout,
  calibrated,
}: {
  headline?: Definition['headlineTest'];
  holdout?: number;
  calibrated?: boolean;
}): Definition['headlineTest'] {
  if (headline && holdout)
    throw new InputError(
      "headline: with a holdout, the holdout's own test gives the verdict. Leave one of them out.",
    );
  if (headline === 'spa' && !calibrated)
    throw new InputError(
      'headline: spa needs calibration, without which SPA rejects far too often on short samples.',
    );
  return holdout ? undefined : (headline ?? 'reality-check');
}
