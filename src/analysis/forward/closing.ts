import type { ForwardClosingPreview } from '../../api/forward/state.ts';
import { notice, warned } from '../../notices.ts';
import { count } from '../../wording.ts';
import type { Snapshot } from './state.ts';

/** A closing scores nothing, so it warns of each round that it leaves without a score. */
export function previewOf({
  definition: { length },
  book,
  state,
  size,
  now,
}: Snapshot): ForwardClosingPreview {
  const { scored, pValue } = state;
  const overdue = book.overdueAt(now);
  const open = book.rounds.length - scored - overdue;
  const warnings = warned([
    overdue &&
      notice(
        'unscored-rounds',
        `Closing leaves ${count(overdue, 'round')} past the deadline and never scored, and the verdict says so for good. Only outcomes that are posted before the closing count.`,
      ),
    length &&
      scored < length &&
      notice(
        'closed-before-length',
        `The verdict is planned for ${count(length, 'round')}. Closing after ${count(scored)} gives no verdict, for good.`,
      ),
  ]);
  return { kind: 'forward', size, scored, overdue, open, pValue, ...warnings };
}
