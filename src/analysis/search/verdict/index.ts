import type { HoldoutState } from '../../../api/search/state.ts';
import type { Verdict } from '../../../api/verdict.ts';
import { monteCarloError, pValue } from '../../../stats/snooping/p-values.ts';
import { MEASURES } from '../../../stats/snooping/study/measures.ts';
import { count, pText } from '../../../wording.ts';
import { caveatLabel, caveatsOf } from './caveats.ts';
import { type Grounds, holdoutOf, isSignificant, LEVEL, pValueOf } from './grounds.ts';

function nearLine(p: number, { settings }: Grounds): string {
  return Math.abs(p - LEVEL) < 2 * monteCarloError(p, settings.B)
    ? ', though that is within simulation error of the 5% line'
    : '';
}

/** The gravest doubt about a significant search, which must not be left to the caveats. */
function reservation(grounds: Grounds): string | undefined {
  const { includingWithdrawn, verifiedOnly } = grounds.views;
  const all = pValueOf(includingWithdrawn, grounds);
  if (!isSignificant(all)) return `, but only because models were withdrawn: with them, ${pText(all)}`;
  if (includingWithdrawn?.withdrawnElsewhere)
    return ', but models that were withdrawn at its source are left out';
  if (!isSignificant(pValueOf(verifiedOnly, grounds)))
    return ', but that rests on sealed summaries that nobody has verified';
  return undefined;
}

function searchText(grounds: Grounds): string {
  const { views, state, settings, rival = 'the benchmark' } = grounds;
  const p = pValueOf(views.counted, grounds);
  if (p === null || !views.counted) {
    return `${views.includingWithdrawn ? 'every model has been withdrawn' : 'no model has been submitted'}, so there is nothing to conclude`;
  }
  const { models, best } = views.counted;
  const subject = `${models === 1 ? 'the one model' : `the best of ${count(models, 'model')}`} tried${state.closed ? '' : ' so far'}`;
  if (!isSignificant(p)) {
    const finding =
      best.exceedances !== null && isSignificant(pValue(best.exceedances, settings.B))
        ? 'looks significant alone, but does not survive the search'
        : `gives no evidence of beating ${rival}`;
    return `${subject} ${finding} (${pText(p)})${nearLine(p, grounds)}`;
  }
  if (state.adaptive)
    return `${subject} seems to beat ${rival} (${pText(p)}), but an adaptive search does that on noise, so it proves nothing`;
  return `${subject} beats ${rival}${models === 1 ? '' : ', even allowing for the search'} (${pText(p)})${reservation(grounds) ?? nearLine(p, grounds)}`;
}

function holdoutText(holdout: HoldoutState, grounds: Grounds): string {
  const { views, rival = 'the benchmark' } = grounds;
  const held = count(holdout.periods, 'held period');
  if (!holdout.open) {
    const { counted } = views;
    const search = counted
      ? `. The search periods, which do not decide, give ${pText(pValueOf(counted, grounds))} over ${count(counted.models, 'model')}`
      : '';
    return `there is no verdict until the closing opens the ${held}${search}`;
  }
  const { pValue: p, models, finalists, includingWithdrawn = holdout } = holdout;
  if (p === null) {
    const cause = views.counted
      ? 'every model that counts stayed sealed'
      : views.includingWithdrawn
        ? 'every model was withdrawn'
        : 'no model was submitted';
    return `the holdout gives no p-value, because it had no finalist: ${cause}`;
  }
  const among = models === 1 ? 'the one finalist' : `the ${count(models, 'finalist')}`;
  if (!isSignificant(p))
    return `the ${held} give no evidence that ${models === 1 ? among : `any of ${among}`} beats ${rival} (${pText(p)})${nearLine(p, grounds)}`;
  const winner = JSON.stringify(finalists.find((each) => each.adjustedPValue === p)?.name);
  const doubt = isSignificant(includingWithdrawn.pValue)
    ? nearLine(p, grounds)
    : `, but only because models were withdrawn: with them, ${pText(includingWithdrawn.pValue)}`;
  return `${winner}, ${models === 1 ? among : `one of ${among}`}, beats ${rival} over the ${held} (${pText(p)})${doubt}`;
}

/** The one verdict. Whatever shows a project's result, or a check's, takes it from here. */
export function verdictOf(grounds: Grounds): Verdict {
  const holdout = holdoutOf(grounds);
  const finding = holdout ? holdoutText(holdout, grounds) : searchText(grounds);
  return {
    pValue: holdout ? (holdout.open ? holdout.pValue : null) : pValueOf(grounds.views.counted, grounds),
    basis: holdout ? 'holdout' : 'search',
    text: `By ${MEASURES[grounds.measure].words}, ${finding}.`,
    caveats: caveatsOf(grounds),
  };
}

/** A verdict in a few words, for lists and badges. */
export function briefVerdict({ pValue, basis, caveats }: Verdict, scope = ''): string {
  const figure = pValue === null ? 'no verdict' : `${basis === 'holdout' ? 'holdout ' : ''}${pText(pValue)}`;
  return [figure + scope, ...caveats.map(caveatLabel)].join('; ');
}
