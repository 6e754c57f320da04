/** Parquet's stamps and durations as the text that pandas writes for them in a CSV file, so that the two read alike. */
import type { ParquetParsers } from 'hyparquet';
import { offsetText } from '../../dates/zone.ts';
import { clockText, DAY_IN_MS, wallClock } from '../moments.ts';

const SECOND = 1_000_000_000n;
const DAY = 86_400n * SECOND;
const MINUTE_IN_MS = 60_000;
const UTC = /^(?:(?:Etc\/)?(?:UTC|GMT)|Z|[-+]00:?00)$/i;

export const NANOSECONDS_IN = { MILLIS: 1_000_000n, MICROS: 1000n, NANOS: 1n };

/** The remainder that is never negative. */
const within = (count: bigint, unit: bigint): bigint => ((count % unit) + unit) % unit;

/** A moment to the nanosecond, which a Date would cut to the millisecond. */
export class Stamp {
  readonly second: Date;
  readonly fraction: string;

  constructor(nanoseconds: bigint) {
    const rest = within(nanoseconds, SECOND);
    this.second = new Date(1000 * Number((nanoseconds - rest) / SECOND));
    this.fraction = rest === 0n ? '' : `.${String(rest).padStart(9, '0').replace(/000$/, '')}`;
  }

  /** What a clock showed that was so many milliseconds ahead of UTC. */
  text(ahead = 0, zone = ''): string {
    const date = new Date(this.second.getTime() + ahead);
    if (Number.isNaN(date.getTime()) || !(zone || this.fraction)) return clockText(date);
    return date.toISOString().replace('.000Z', this.fraction + zone);
  }
}

export const STAMP_PARSERS: Partial<ParquetParsers> = {
  timestampFromMilliseconds: (count) => new Stamp(count * NANOSECONDS_IN.MILLIS),
  timestampFromMicroseconds: (count) => new Stamp(count * NANOSECONDS_IN.MICROS),
  timestampFromNanoseconds: (count) => new Stamp(count),
};

/**
 * Writes instants with their zone's offset. Days are left on the zone's clock, since their zone is settled, and
 * so is every stamp if `localClock` asks for that.
 */
export function instantWriter(
  stamps: readonly Stamp[],
  zone: string,
  localClock = false,
): (stamp: Stamp) => string {
  if (UTC.test(zone)) return (stamp) => stamp.text(0, 'Z');
  const clock = wallClock(zone);
  const offsets = new Map<number, number>();
  for (const { second } of stamps) if (!offsets.has(+second)) offsets.set(+second, +clock(second) - +second);
  const shown = [...offsets].map(([instant, ahead]) => instant + ahead);
  const areDays =
    shown.length > 1 &&
    new Set(shown.map((time) => Math.floor(time / DAY_IN_MS))).size === shown.length &&
    [...offsets].every(([instant, ahead]) => ahead === 0 || (instant + ahead) % DAY_IN_MS === 0);
  // When summer time ends, the clocks show an hour twice.
  const keepsClock = areDays || (localClock && new Set(shown).size === shown.length);
  return (stamp) => {
    const ahead = offsets.get(+stamp.second) ?? 0;
    return stamp.text(ahead, keepsClock ? '' : offsetText(ahead / MINUTE_IN_MS));
  };
}

export function timeOfDay(nanoseconds: bigint): string {
  return new Stamp(nanoseconds).text(0, 'Z').slice(11, -1);
}

/** As in 2 days 01:30:00 and -1 days +23:00:00, or 2 days if all of the column's are whole days. */
export function durationWriter(all: readonly bigint[]): (nanoseconds: bigint) => string {
  const areWhole = all.every((nanoseconds) => nanoseconds % DAY === 0n);
  return (nanoseconds) => {
    const rest = within(nanoseconds, DAY);
    const days = `${(nanoseconds - rest) / DAY} days`;
    return areWhole ? days : `${days} ${nanoseconds < 0n ? '+' : ''}${timeOfDay(rest)}`;
  };
}
