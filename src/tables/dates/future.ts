import { DAY_IN_MS } from '../formats/moments.ts';
import { FIRST_CLOSING_DAY, frequencyOf, periodAt } from './frequency.ts';
import type { Unit } from './spelling.ts';
import { MOST_MINUTES_AHEAD } from './zone.ts';

const MOST_AHEAD_IN_MS = 60_000 * MOST_MINUTES_AHEAD;

/** Canonical dates. Four digits outside these years are plain labels. */
const FORMS: [Unit, RegExp][] = [
  ['time', /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d/],
  ['day', /^\d{4}-\d\d-\d\d$/],
  ['month', /^\d{4}-(0[1-9]|1[0-2])$/],
  ['quarter', /^\d{4}-Q[1-4]$/],
  ['year', /^(1[5-9]|2[01])\d\d$/],
];

/**
 * The canonical periods that had not ended at a time. A period with no zone is read on the clock that is furthest
 * ahead, and one that ends today counts as ended, since its market may have shut.
 */
export function periodsNotEnded(periods: readonly string[], time: string): string[] {
  const [spelledAs] = FORMS.find(([, form]) => periods.every((period) => form.test(period))) ?? [];
  if (!spelledAs) return [];
  const after = (ms: number) => new Date(Date.parse(time) + ms).toISOString().slice(0, 19);
  const [utc, latest, tomorrow] = [0, MOST_AHEAD_IN_MS, MOST_AHEAD_IN_MS + DAY_IN_MS].map(after);
  if (spelledAs === 'time')
    return periods.filter((period) => period.slice(0, 19) > (period.endsWith('Z') ? utc : latest));
  const frequency = frequencyOf(periods, spelledAs);
  return periods.filter((period) => {
    // A month's first day stands for the whole month, but its last trading day is where it ends.
    const unit = spelledAs === 'day' && Number(period.slice(8)) >= FIRST_CLOSING_DAY ? 'day' : frequency;
    return periodAt(period, unit) >= periodAt(tomorrow, unit);
  });
}
