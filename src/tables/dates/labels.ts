import { InputError } from '../../errors.ts';
import { PLAIN_NUMBER } from '../cells/numerals.ts';
import { areInstants } from '../layout/indexes.ts';
import { isTimeName } from '../layout/names.ts';
import type { SharedPeriods, TableOptions } from '../options.ts';
import type { Reading } from '../reading.ts';
import type { Cell, Frame } from '../stages.ts';
import { fromEpochDays, type PeriodList, readPeriods, refuseRepeats } from './canonical.ts';
import { epochStamps, epochUnit } from './epoch.ts';
import { fromFractionalYears } from './fractional.ts';
import { fromQuarterNumbers, fromSerialDates } from './serial.ts';
import { inZone, onLocalClock } from './zone.ts';

type Periods = PeriodList & Pick<Reading, 'dateOrigin'>;

/**
 * A frame's labels as periods. What only a whole column can show is settled here and not in `readPeriods`,
 * which also reads stored periods and must leave them as they are.
 */
export function periodsOf(
  { labels, facts, place }: Pick<Frame, 'labels' | 'facts' | 'place'>,
  options: TableOptions & { mayRepeat?: boolean },
): Periods | undefined {
  if (!labels) return undefined;
  const { shared } = options;
  if (shared && labels.every((label) => shared.byLabel.has(label))) {
    const periods = labels.map((label) => shared.byLabel.get(label) ?? '');
    refuseRepeats(periods, place);
    return { ...shared.list, periods };
  }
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

/**
 * Reads the labels of all a panel's series together. Alone, a short one may not show that its periods are hours and not
 * days, or which number is the month. Labels that are refused are left to their own series, which knows their place.
 */
export function sharedPeriods(
  all: readonly Cell[],
  facts: Frame['facts'],
  options: TableOptions,
): SharedPeriods | undefined {
  const labels = [...new Set(all)];
  try {
    const list =
      labels.length > 0 && periodsOf({ labels, facts, place: String }, { ...options, mayRepeat: true });
    return list ? { list, byLabel: new Map(labels.map((label, k) => [label, list.periods[k]])) } : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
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
