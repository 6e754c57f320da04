import { InputError } from '../../errors.ts';
import { quote } from '../../wording.ts';
import type { ReadOptions } from '../options.ts';
import { type PeriodList, readPeriods } from './canonical.ts';
import { coarserOf, periodAt } from './frequency.ts';

/** Negative, zero or positive as a row lies before, within or after a bound. */
type Compare = (row: number) => number;

/** Whether a row lies between `from` and `to`, both included. A bound may be coarser than the data. */
export function periodFilter(
  list: PeriodList,
  oldestFirst: readonly number[],
  options: ReadOptions,
  /** What messages call the bounds, if not from and to. */
  name?: string,
): (row: number) => boolean {
  const [from, to] = (['from', 'to'] as const).map((option): Compare => {
    const label = options[option]?.trim();
    if (label === undefined) return () => 0;
    if (list.kind !== 'label') return compareWithDate(list, label, name ?? option, options);
    const bound = list.periods.indexOf(label);
    if (bound < 0)
      throw new InputError(`Option ${name ?? option} is ${quote(label)}, which is no period of the file.`);
    const direction = oldestFirst[0] === 0 ? 1 : -1;
    return (row) => direction * (row - bound);
  });
  return (row) => from(row) >= 0 && to(row) <= 0;
}

function compareWithDate(list: PeriodList, label: string, option: string, options: ReadOptions): Compare {
  const dateOrder = options.dateOrder ?? list.dateOrder;
  const keepTimes = list.kind === 'time';
  const bound = readPeriods([label], { ...options, dateOrder, keepTimes }, () => `option ${option}`);
  if (bound.kind === 'label' || list.kind === 'label') {
    throw new InputError(`Option ${option} is ${quote(label)}, not a date such as ${list.periods[0]}.`);
  }
  const unit = coarserOf(list.kind, bound.kind);
  const keyOf = (period: string): string => periodAt(period, unit).replace('Z', '');
  const limit = keyOf(bound.periods[0]);
  return (row) => {
    const key = keyOf(list.periods[row]);
    return key === limit ? 0 : key < limit ? -1 : 1;
  };
}
