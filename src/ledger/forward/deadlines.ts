import { count, quote } from '../../wording.ts';
import type { Deadlines } from '../deadlines.ts';
import type { Book } from './book.ts';

/** Of the predictions that count in a scored round: how many there are, and the last entry that holds one. */
export interface RoundTally {
  predictions: number;
  lastEntry?: number;
}

/**
 * A schedule has a deadline too, or an operator could pick the rounds after seeing how they went. No entry is witnessed
 * before an earlier one, so a round's last prediction stands for all of them.
 */
export function deadlinesOf({ rounds, schedules }: Book, tallies: readonly RoundTally[]): Deadlines {
  const predictions = tallies.reduce((sum, tally) => sum + tally.predictions, 0);
  const ofPredictions = tallies.flatMap(({ lastEntry: entry }, round) =>
    entry === undefined
      ? []
      : { entry, closes: rounds[round].closes, what: `a prediction for ${quote(rounds[round].period)}` },
  );
  const scored =
    predictions === 1 ? 'the 1 scored prediction' : `all ${count(predictions, 'scored prediction')}`;
  return {
    each: [...schedules.map((schedule) => ({ ...schedule, what: 'a schedule' })), ...ofPredictions],
    all: predictions === 0 ? 'the scheduled rounds' : `${scored}, and the schedule,`,
  };
}
