import { InputError } from '../errors.ts';
import { remedy } from '../notices.ts';
import { RANGE } from '../stats/testing/dataset.ts';
import { count, quote, quoteSome } from '../wording.ts';
import { readPeriods } from './dates/canonical.ts';
import { durationKey } from './dates/durations.ts';
import { coarserOf, frequencyOf, periodAt } from './dates/frequency.ts';
import { areClockTimes, onLocalClock } from './dates/zone.ts';
import { unguardPeriods } from './formulas.ts';
import type { DateOptions } from './options.ts';
import { tableError } from './remedies.ts';

/**
 * The stored form of each label, in the order given: 1999-01-04, 1999-01, 1999-Q1, 1999 or, with several
 * rows a day, 1999-01-04T09:30:00. Labels that are not dates stay as they are. Times with an offset
 * are put in UTC, unless they are to match `wanted` ones that have no zone.
 */
export function canonicalPeriods(
  labels: readonly (string | number)[],
  options: DateOptions = {},
  wanted?: readonly string[],
): string[] {
  const list = readPeriods(labels, options);
  return (areClockTimes(wanted) ? onLocalClock(list, labels) : list).periods;
}

/**
 * For each wanted period, its row in `given`. The two lists must hold the same periods, however spelled, except that
 * with `mayLack` a period that is not given has the row −1.
 */
export function matchPeriods(
  wanted: readonly string[],
  given: readonly string[],
  { mayLack = false } = {},
): Int32Array {
  const [wantedKeys, givenKeys] = comparableKeys(wanted, unguardPeriods(given, wanted));
  const rowOf = indexByKey(givenKeys, given);
  const isWanted = indexByKey(wantedKeys, wanted);
  const missing = mayLack ? [] : wanted.filter((_, index) => !rowOf.has(wantedKeys[index]));
  const extra = given.filter((_, row) => !isWanted.has(givenKeys[row]));
  if (missing.length > 0 || extra.length > 0) throw mismatch(missing, extra);
  return Int32Array.from(wantedKeys, (key) => rowOf.get(key) ?? -1);
}

/** Both lists in the unit that they share: months, if one says 1926-01 and the other 1926-01-31. */
function comparableKeys(wanted: readonly string[], given: readonly string[]): string[][] {
  const [a, b] = [readPeriods(wanted, {}), readPeriods(given, {})];
  if (a.kind === 'label' || b.kind === 'label') return [a, b].map(({ periods }) => periods.map(durationKey));
  if (a.kind === 'time' && b.kind === 'time') return comparableTimes(a.periods, b.periods);
  const frequency = frequencyOf(a.periods, a.kind);
  const unit = frequency === frequencyOf(b.periods, b.kind) ? frequency : coarserOf(a.kind, b.kind);
  return [a, b].map(({ periods }) => periods.map((period) => periodAt(period, unit)));
}

function comparableTimes(wanted: string[], given: string[]): string[][] {
  const isLocal = areClockTimes(wanted);
  if (isLocal !== areClockTimes(given)) {
    throw tableError(
      'periods-mismatch',
      `The periods do not match: times such as ${quote(wanted[0])} are wanted, ` +
        (isLocal
          ? 'on a local clock, but these are in UTC.'
          : 'in UTC, but these have no zone. Write them with their offsets.'),
      ...(isLocal ? [remedy('zone', 'names that clock, such as America/New_York or UTC')] : []),
    );
  }
  // Earlier releases cut Parquet's stamps to the millisecond, and the same files must still match those.
  if (wanted.some((period) => /\.\d{4}/.test(period))) return [wanted, given];
  const cut = (fraction: string) => fraction.slice(0, 4).replace(/\.?0*$/, '');
  return [wanted, given.map((period) => period.replace(/\.\d+/, cut))];
}

function indexByKey(keys: readonly string[], labels: readonly string[]): Map<string, number> {
  const rows = new Map<string, number>();
  keys.forEach((key, row) => {
    const earlier = rows.get(key);
    if (earlier !== undefined) {
      throw new InputError(
        `Period ${quote(key)} is repeated: both ${quote(labels[earlier])} and ${quote(labels[row])} fall in it.`,
      );
    }
    rows.set(key, row);
  });
  return rows;
}

function mismatch(missing: readonly string[], extra: readonly string[]): InputError {
  const faults = [
    missing.length > 0 && `${count(missing.length, 'period')} missing (${quoteSome(missing, 5)})`,
    extra.length > 0 && `${count(extra.length, 'extra period')} (${quoteSome(extra, 5)})`,
  ].filter(Boolean);
  return tableError(
    'periods-mismatch',
    `The periods do not match: ${faults.join(' and ')}.`,
    ...(extra.length > 0 ? RANGE : []),
  );
}
