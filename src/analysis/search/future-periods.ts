import { type Found, notice } from '../../notices.ts';
import { periodsNotEnded } from '../../tables/dates/future.ts';
import { count } from '../../wording.ts';

export const NOT_FOR_PREDICTIONS =
  'A search cannot vouch for predictions: it takes the values that it is sent, whatever their dates. That needs a forward test, in which predictions are logged before their outcomes: reality-ledger forward create starts one.';

/** For a project that is created at this time. */
export function futureWarnings(time: string, periods: readonly string[] = []): Found {
  const future = periodsNotEnded(periods, time);
  if (future.length === 0) return [];
  const [first] = future.sort();
  const [verb, which] = future.length > 1 ? ['have', `from ${first} on`] : ['has', first];
  return [
    notice(
      'future-periods',
      `${count(future.length)} of the ${count(periods.length, 'period')} (${which}) ${verb} not ended yet. ${NOT_FOR_PREDICTIONS}`,
    ),
  ];
}
