import type { State } from '../api/state.ts';
import { count, probability } from './format.ts';

const LEVEL = 0.05;

function reservation({ pValue, monteCarloError, includingWithdrawn, verifiedOnly }: State): string {
  const fails = (view?: { pValue: number | null }) => view !== undefined && (view.pValue ?? 1) > LEVEL;
  if (pValue !== null && pValue <= LEVEL) {
    if (fails(includingWithdrawn))
      return `, but only because models were withdrawn: with them, p = ${probability(includingWithdrawn?.pValue)}`;
    if (fails(verifiedOnly)) return ', but that rests on sealed summaries that nobody has verified';
  }
  const isClose = Math.abs((pValue ?? 1) - LEVEL) < 2 * (monteCarloError ?? 0);
  return isClose ? ', though that is within simulation error of the 5% line' : '';
}

/** What a reader may conclude at the 5% level, in one sentence. */
export function verdictOf(state: State, final: boolean): string {
  const { models, pValue, best, includingWithdrawn } = state;
  if (pValue === null || !best) {
    return includingWithdrawn
      ? 'Every model has been withdrawn, so there is nothing to conclude.'
      : 'No model has been submitted, so there is nothing to conclude.';
  }
  const subject = `${models === 1 ? 'The one model' : `The best of ${count(models, 'model')}`} tried${final ? '' : ' so far'}`;
  const p = `p = ${probability(pValue)}`;
  const finding =
    pValue <= LEVEL
      ? `beats the benchmark${models === 1 ? '' : ', even allowing for the search'} (${p})`
      : best.naivePValue !== null && best.naivePValue <= LEVEL
        ? `looks significant alone, but does not survive the search (${p})`
        : `gives no evidence of beating the benchmark (${p})`;
  return `${subject} ${finding}${reservation(state)}.`;
}
