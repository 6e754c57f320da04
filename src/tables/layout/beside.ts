/** The columns that a long table repeats beside each model's value, such as the outcome. */
import { remedy } from '../../notices.ts';
import { quote } from '../../wording.ts';
import { tableError } from '../remedies.ts';
import type { Frame } from '../stages.ts';
import type { Column } from '../table.ts';

/** One value for each period. `rowOf` gives the period of each of the long table's rows, which may leave it blank. */
export function oncePerPeriod(
  { name, values }: Column,
  {
    rowOf,
    periods,
    place,
  }: { rowOf: Int32Array; periods: readonly (string | number)[] } & Pick<Frame, 'place'>,
): Column {
  const once = new Float64Array(periods.length).fill(Number.NaN);
  const source = new Int32Array(periods.length);
  for (const [k, value] of values.entries()) {
    const row = rowOf[k];
    if (Number.isNaN(value) || value === once[row]) continue;
    if (!Number.isNaN(once[row])) {
      throw tableError(
        'outcomes-disagree',
        `Column ${quote(name)} must be the same for every model in a period, but for ${quote(periods[row])} it holds ` +
          `${once[row]} at ${place(source[row])} and ${value} at ${place(k)}.`,
        remedy('averageOver', 'names a column that tells several series apart'),
        remedy('where', 'reads only the rows with COLUMN=VALUE'),
      );
    }
    once[row] = value;
    source[row] = k;
  }
  return { name, values: once };
}
