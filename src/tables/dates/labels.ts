import { PLAIN_NUMBER } from '../cells/numerals.ts';
import { areInstants } from '../layout/indexes.ts';
import { isTimeName } from '../layout/names.ts';
import type { TableOptions } from '../options.ts';
import type { Reading } from '../reading.ts';
import type { Cell, Frame } from '../stages.ts';
import { fromEpochDays, type PeriodList, readPeriods } from './canonical.ts';
import { epochStamps, epochUnit } from './epoch.ts';
import { fromFractionalYears } from './fractional.ts';
import { fromQuarterNumbers, fromSerialDates } from './serial.ts';
import { inZone, onLocalClock } from './zone.ts';

/**
 * A frame's labels as periods. What only a whole column can show is settled here and not in `readPeriods`,
 * which also reads stored periods and must leave them as they are.
 */
export function periodsOf(
  { labels, facts, place }: Frame,
  options: TableOptions,
): (PeriodList & Pick<Reading, 'dateOrigin'>) | undefined {
  if (!labels) return undefined;
  const column = facts.periodColumn ?? '';
  const spelled =
    fromQuarterNumbers(labels) ??
    (options.dateOrigin === undefined ? fromNumbers(labels, column) : undefined) ??
    labels;
  const serial = fromSerialDates(spelled, column, options.dateOrigin);
  const dates = inZone(serial?.labels ?? spelled, options, place);
  const list = readPeriods(dates, options, place);
  return {
    ...(options.localClock ? onLocalClock(list, dates, options.zone) : list),
    dateOrigin: serial?.dateOrigin,
  };
}

/** Fractional years and counts since 1970, spelled as dates. */
export function fromNumbers(labels: readonly Cell[], column: string): string[] | undefined {
  const texts = labels.map(String);
  const dates = fromFractionalYears(texts);
  if (dates || !texts.every((text) => PLAIN_NUMBER.test(text))) return dates;
  const values = texts.map(Number);
  const unit = epochUnit(values);
  if (unit === undefined || (unit !== 1e3 && fromEpochDays(texts))) return undefined;
  return isTimeName(column) || areInstants(values, column) ? epochStamps(values, unit) : undefined;
}
