import { clockOf, offsetText } from '../../tables/dates/zone.ts';
import { DAY_IN_MS } from '../../tables/formats/moments.ts';

const MINUTE_IN_MS = 60_000;

/** A time on a wall clock, given in milliseconds as if that clock showed UTC, with the clock's offset. */
export function deadlineText(wall: number, minutesAhead: number): string {
  const time = new Date(wall).toISOString().replace(/(\.000)?Z$/, '');
  return time + (minutesAhead === 0 ? 'Z' : offsetText(minutesAhead));
}

/** How many minutes a zone's clocks are ahead of UTC at an instant. */
export function offsetsOf(zone = 'UTC'): (instant: number) => number {
  const clock = clockOf(zone.trim());
  return (instant) => Math.round((clock(new Date(instant)).getTime() - instant) / MINUTE_IN_MS);
}

/**
 * Writes the times of a zone's wall clock as deadlines. A time that the clocks show twice is the first. One that they
 * skip keeps the offset from before the change, so that a day without a midnight starts when its clocks jump.
 */
export function deadlineWriter(zone?: string): (wall: number) => string {
  const offsetAt = offsetsOf(zone);
  return (wall) => {
    const [before, after] = [offsetAt(wall - DAY_IN_MS), offsetAt(wall + DAY_IN_MS)];
    const fits = (offset: number) => offsetAt(wall - offset * MINUTE_IN_MS) === offset;
    return deadlineText(wall, before === after || fits(before) || !fits(after) ? before : after);
  };
}
