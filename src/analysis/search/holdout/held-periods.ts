import { InputError } from '../../../errors.ts';
import { readPeriods } from '../../../tables/dates/canonical.ts';
import { coarserOf, frequencyOf, periodAt } from '../../../tables/dates/frequency.ts';
import { areClockTimes, MOST_MINUTES_AHEAD } from '../../../tables/dates/zone.ts';
import { quote } from '../../../wording.ts';

/** A project's labels on either side of the start of its holdout. */
export interface HeldPeriods {
  search: readonly string[];
  held: readonly string[];
}

/** Refuses data that is about to be published, unless its labels show that it has no held period. */
export function requireNoHeldPeriod(
  given: readonly string[] | undefined,
  { search, held }: HeldPeriods,
): void {
  const refuse = (cause: string) =>
    new InputError(
      `the holdout is shut, and a recorded test publishes its data, but ${cause}. Send only rows of the search periods, with their labels`,
    );
  if (!given || held.length === 0)
    throw refuse(`${given ? 'the project' : 'the data'} has no periods to show that none is held`);
  const isClear = clearanceOf(given, { search, held });
  const doubtful = given.find((_, row) => !isClear(row));
  if (doubtful !== undefined) throw refuse(`its period ${quote(doubtful)} may be a held one`);
}

/**
 * Dates are compared in the coarser of the units that the two lists step by, since 1 and 31 January may name one
 * month. A project's periods need not be in order of time.
 */
function clearanceOf(given: readonly string[], { search, held }: HeldPeriods): (row: number) => boolean {
  const lists = [given, [...search, ...held]].map((labels) => readPeriods(labels, { keepTimes: true }));
  const [theirs, ours] = lists;
  if (theirs.kind === 'label' || ours.kind === 'label') {
    const known = new Set(search);
    return (row) => known.has(given[row]);
  }
  const unit = coarserOf(frequencyOf(theirs.periods, theirs.kind), frequencyOf(ours.periods, ours.kind));
  const [own, all] = lists.map(({ periods }) => periods.map((period) => periodAt(period, unit)));
  const [open, shut] = [all.slice(0, search.length).sort(), all.slice(search.length).sort()];
  const [lastSearch, firstHeld, lastHeld] = [open[open.length - 1], shut[0], shut[shut.length - 1]];
  const known = new Set(open);
  for (const period of shut) known.delete(period);
  const isClear = (period: string) =>
    known.has(period) || (period <= lastSearch && period < firstHeld) || period > lastHeld;
  if (unit !== 'time' || areClockTimes(own) === areClockTimes(all)) return (row) => isClear(own[row]);
  // One list is in UTC and the other on an unknown clock, so a time must be clear in every zone.
  const moved = (period: string, minutes: number) =>
    new Date(Date.parse(`${period.slice(0, 19)}Z`) + 60_000 * minutes).toISOString().slice(0, 19);
  return (row) =>
    moved(own[row], MOST_MINUTES_AHEAD) < firstHeld.slice(0, 19) ||
    moved(own[row], -MOST_MINUTES_AHEAD) > lastHeld;
}
