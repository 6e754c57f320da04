import { z } from 'zod';
import { InputError } from '../errors.ts';
import { remedy } from '../notices.ts';
import { type ColumnNames, refusal } from '../stats/snooping/study/columns.ts';
import { INPUT_TRAITS, type Input } from '../stats/snooping/study/inputs.ts';
import { gapsSchema, RANGE } from '../stats/testing/dataset.ts';
import { shiftSchema } from '../stats/testing/shift.ts';
import { TRIM, tableError } from './remedies.ts';

/** The mends for common mistakes. They change models' series, and so belong to whoever knows which columns those are. */
export const adjustmentsSchema = z.object({
  levels: z
    .boolean()
    .optional()
    .describe('The series are curves, such as equity or prices: read each as its simple returns'),
  shift: shiftSchema,
  warmUp: z
    .enum(['flat', 'trim'])
    .optional()
    .describe(
      'For series that start late: flat keeps them out of the market until then; trim starts all together, but not in a project',
    ),
  gaps: gapsSchema,
});
export type Adjustments = z.infer<typeof adjustmentsSchema>;

/** The rows at the start that only serve later ones. */
export function leadRows({ levels, shift = 0 }: Adjustments): number {
  return shift + (levels ? 1 : 0);
}

export function leadingGaps(values: ArrayLike<unknown>): number {
  let gaps = 0;
  while (gaps < values.length && (values[gaps] == null || Number.isNaN(values[gaps]))) gaps++;
  return gaps;
}

/** Refuses an adjustment that has no meaning for an input. */
export function checkAdjustments({ levels, shift, warmUp }: Adjustments, input: Input): void {
  const { target, earnsReturns, noun } = INPUT_TRAITS[input];
  if (levels && (target || !earnsReturns)) {
    throw tableError(
      'levels-not-applicable',
      `levels: turns curves into returns, and does not apply to ${noun}.`,
      ...(target ? [remedy('price', 'reads a target of prices as returns')] : []),
    );
  }
  if (shift && !target)
    throw new InputError(`shift: applies to positions, weights and forecasts, not to ${noun}.`);
  if (warmUp === 'flat' && !earnsReturns)
    throw tableError('flat-not-applicable', `warmUp: ${noun} cannot be out of the market.`, TRIM, RANGE[0]);
}

/** A series of the same length, with gaps in its `leadRows`. */
export function adjustSeries(
  values: ArrayLike<unknown>,
  { levels, shift = 0 }: Adjustments,
  names: ColumnNames,
): ArrayLike<unknown> {
  if (!levels && shift === 0) return values;
  const adjusted = Array.from(values, (_, t): unknown => values[t - shift] ?? Number.NaN);
  if (!levels) return adjusted;
  return adjusted.map((level, t) => {
    if (typeof level !== 'number') return level;
    if (level <= 0)
      throw refusal(
        names,
        t,
        `levels needs a positive curve, not ${level}. Add 1 to cumulative returns, or the capital to profits`,
      );
    return level / Number(adjusted[t - 1]) - 1;
  });
}

/** Fills a series' leading gaps with what it is when out of the market. One with no value at all stays as it is. */
export function flatUntilStart(
  values: ArrayLike<unknown>,
  flat: (row: number) => number,
): ArrayLike<unknown> {
  const gaps = leadingGaps(values);
  return gaps === 0 || gaps === values.length
    ? values
    : Array.from(values, (value, t) => (t < gaps ? flat(t) : value));
}
