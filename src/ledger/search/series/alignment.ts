import { InputError } from '../../../errors.ts';
import { type ColumnNames, refusal } from '../../../stats/snooping/study/columns.ts';
import { INPUT_TRAITS, type Study } from '../../../stats/snooping/study/inputs.ts';
import {
  type Adjustments,
  adjustSeries,
  checkAdjustments,
  flatUntilStart,
  leadingGaps,
  leadRows,
} from '../../../tables/adjustments.ts';
import { countOf } from '../../../tables/wording.ts';
import type { Layout } from './series-bytes.ts';

/** Out of the market, wealth earns the risk-free rate, and holds nothing. */
export function flatValue({ input, riskFree }: Pick<Study, 'input' | 'riskFree'>): (row: number) => number {
  return (row) => (INPUT_TRAITS[input].target ? 0 : (riskFree?.[row] ?? 0));
}

/** Returns what adjusts a model's values and fits them to a project's periods, which are fixed. */
export function aligner(
  { layout: { n, input }, study }: { layout: Layout; study: Study },
  adjustments: Adjustments,
): (values: ArrayLike<unknown>, names: ColumnNames) => ArrayLike<unknown> {
  const { levels, shift = 0, warmUp } = adjustments;
  checkAdjustments(adjustments, input);
  if (warmUp === 'trim')
    throw new InputError("warmUp: a project's periods are fixed, so they cannot be trimmed. Use flat.");
  const lead = leadRows(adjustments);
  return (given, names) => {
    if (!Array.isArray(given) && !ArrayBuffer.isView(given)) return given;
    const extra = given.length - n;
    if (extra < 0 || extra > lead) return given;
    const adjusted = adjustSeries(given, adjustments, names);
    const values = extra > 0 ? Array.from(adjusted).slice(extra) : adjusted;
    const gaps = leadingGaps(values);
    if (gaps === 0 || gaps === n) return values;
    // Before its first signal, a shifted rule has nothing to hold.
    const awaitsSignal = INPUT_TRAITS[input].earnsReturns && gaps <= shift - extra;
    if (warmUp === 'flat' || awaitsSignal) return flatUntilStart(values, flatValue(study));
    if (gaps <= lead - extra) {
      throw refusal(
        names,
        extra,
        `${levels ? 'levels' : 'shift'} needs ${countOf(lead, 'row')} before the project's first period${levels ? ', or --warm-up flat' : ''}`,
      );
    }
    const flat = INPUT_TRAITS[input].earnsReturns
      ? '--warm-up flat keeps it out of the market until then, and '
      : '';
    throw refusal(
      names,
      extra,
      `the value is missing (a gap), and the series starts ${countOf(gaps, 'row')} late. The option ${flat}--warm-up trim gives all series a common start, outside a project`,
    );
  };
}
