import type { HoldoutState } from '../../../api/search/state.ts';
import type { Verdict } from '../../../api/verdict.ts';
import type { View } from '../../../ledger/search/summaries/view.ts';
import { monteCarloError, pValue } from '../../../stats/snooping/p-values.ts';
import { MEASURES } from '../../../stats/snooping/study/measures.ts';
import { caveatLabel, count, pText, quoteSome } from '../../../wording.ts';
import { isSignificant, LEVEL } from '../../significance.ts';
import { hasFaultySharpe } from '../cautions.ts';
import { caveatsOf } from './caveats.ts';
import {
  type Grounds,
  holdoutOf,
  pValueOf,
  pValuesIn,
  rivalOf,
  spaLeaderOf,
  testsDisagree,
} from './grounds.ts';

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

/** What the test that is not the headline says, where it disagrees, and why. */
function dissent(view: View, grounds: Grounds): string {
  const { settings, measure } = grounds;
  const { realityCheck, spa } = pValuesIn(view, grounds);
  const isSpa = settings.headlineTest === 'spa';
  const finds = grounds.state.adaptive
    ? ', which proves nothing after an adaptive search'
    : `, and finds that ${spaLeaderOf(view)} beats ${rivalOf(grounds)}`;
  const other = isSpa
    ? `The Reality Check disagrees (${pText(realityCheck)})`
    : `SPA disagrees (${pText(spa)})${isSignificant(spa) ? finds : ''}`;
  const why = isSignificant(spa)
    ? 'poor or very noisy models weaken the Reality Check, while SPA weighs each model by its own spread and discounts the clearly poor'
    : `the Reality Check favours a large advantage, while SPA asks for one that is large beside its own spread${view.flat > 0 ? ', and cannot test a model that moves in step with the benchmark' : ''}`;
  const doubt =
    !settings.calibrated || hasFaultySharpe(settings, measure)
      ? ', and SPA is unreliable with these scores'
      : '';
  return `. ${other}: ${why}. The headline is ${isSpa ? 'SPA' : 'the Reality Check'}${doubt}; choosing the other after seeing both would be snooping`;
}

function searchFinding(view: View, p: number, grounds: Grounds): string {
  const { state, settings } = grounds;
  const { models, spaBest } = view;
  const rival = rivalOf(grounds);
  const isSpa = settings.headlineTest === 'spa';
  const best = isSpa && spaBest ? 'the best for its spread' : 'the best';
  const tried = `${models === 1 ? 'the one model' : `${best} of ${count(models, 'model')}`} tried${state.closed ? '' : ' so far'}`;
  const subject = isSpa && spaBest ? `${spaLeaderOf(view)}, ${tried},` : tried;
  const figure = `(${isSpa ? 'SPA, ' : ''}${pText(p)})`;
  if (isSignificant(p)) {
    if (state.adaptive)
      return `${subject} seems to beat ${rival} ${figure}, but an adaptive search does that on noise, so it proves nothing`;
    return `${subject} beats ${rival}${models === 1 ? '' : ', even allowing for the search'} ${figure}${reservation(grounds) ?? nearLine(p, grounds)}`;
  }
  const isAloneSignificant =
    !isSpa && view.best.exceedances !== null && isSignificant(pValue(view.best.exceedances, settings.B));
  const agreed = isAloneSignificant
    ? 'looks significant alone, but does not survive the search'
    : `gives no evidence of beating ${rival}`;
  const finding = testsDisagree(view, grounds)
    ? `is not shown to beat ${rival}${isSpa ? '' : ' by the Reality Check'}`
    : agreed;
  return `${subject} ${finding} ${figure}${nearLine(p, grounds)}`;
}

function searchText(grounds: Grounds): string {
  const { counted, includingWithdrawn } = grounds.views;
  const p = pValueOf(counted, grounds);
  if (p === null || !counted)
    return `${includingWithdrawn ? 'every model has been withdrawn' : 'no model has been submitted'}, so there is nothing to conclude`;
  return (
    searchFinding(counted, p, grounds) + (testsDisagree(counted, grounds) ? dissent(counted, grounds) : '')
  );
}

/** Says why some finalists have no p-value. */
function untestedText(holdout?: HoldoutState): string {
  const untested = holdout?.open ? holdout.finalists.filter((each) => each.adjustedPValue === null) : [];
  const sentence = (ruined: true | undefined, cause: (isOne: boolean) => string) => {
    const names = untested.filter((each) => each.ruined === ruined).map(({ name }) => name);
    return names.length
      ? ` ${quoteSome(names, 3)} ${cause(names.length === 1)}, and so could not be tested.`
      : '';
  };
  return (
    sentence(true, (isOne) => `${isOne ? 'was' : 'were'} ruined in a held period`) +
    sentence(undefined, () => 'moved in step with the benchmark over the held periods')
  );
}

function holdoutText(holdout: HoldoutState, grounds: Grounds): string {
  const { views } = grounds;
  const rival = rivalOf(grounds);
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
    ...(grounds.settings.headlineTest === 'spa' && { headline: 'spa' }),
    text: `By ${MEASURES[grounds.measure].words}, ${finding}.${untestedText(holdout)}`,
    caveats: caveatsOf(grounds),
  };
}

/** A verdict in a few words, for lists and badges. */
export function briefVerdict({ pValue, basis, headline, caveats }: Verdict, scope = ''): string {
  const figure =
    pValue === null
      ? 'no verdict'
      : `${basis === 'holdout' ? 'holdout ' : headline ? 'SPA ' : ''}${pText(pValue)}`;
  return [figure + scope, ...caveats.map(caveatLabel)].join('; ');
}
