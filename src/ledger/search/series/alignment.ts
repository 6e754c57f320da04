import { InputError } from '../../../errors.ts';
import { notice } from '../../../notices.ts';
import { type ColumnNames, refusal } from '../../../stats/snooping/study/columns.ts';
import { flatValue, INPUT_TRAITS, type Study } from '../../../stats/snooping/study/inputs.ts';
import {
  type Adjustments,
  adjustSeries,
  checkAdjustments,
  flatUntilStart,
  leadingGaps,
  leadRows,
} from '../../../tables/adjustments.ts';
import { gapRemedies } from '../../../tables/gaps.ts';
import { FLAT, TRIM } from '../../../tables/remedies.ts';
import { count } from '../../../wording.ts';
import type { Layout } from './series-bytes.ts';

/** Returns what adjusts a model's values and fits them to a project's periods, which are fixed. */
export function aligner(
  { layout: { n, input }, study }: { layout: Layout; study: Study },
  adjustments: Adjustments & { inPlace?: boolean },
): (values: ArrayLike<unknown>, names: ColumnNames) => ArrayLike<unknown> {
  const { levels, shift = 0, warmUp, inPlace } = adjustments;
  checkAdjustments(adjustments, input);
  const flat = INPUT_TRAITS[input].earnsReturns ? [FLAT] : [];
  if (warmUp === 'trim')
    throw new InputError(
      notice('trim-in-project', "warmUp: a project's periods are fixed, so they cannot be trimmed.", ...flat),
    );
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
    const lacksLead = gaps <= lead - extra;
    const cause = lacksLead
      ? `${levels ? 'levels' : 'shift'} needs ${count(lead, 'row')} before the project's first period`
      : `the value is missing (a gap), and the series starts ${count(gaps, 'row')} late`;
    // Series that are scored in place belong to no project, so their periods can be trimmed.
    const remedies = [
      ...flat,
      ...(inPlace && !lacksLead ? [TRIM] : []),
      ...(lacksLead ? [] : gapRemedies(input)),
    ];
    throw refusal(names, extra, notice('late-start', cause, ...remedies));
  };
}
