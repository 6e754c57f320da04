import { searchPart } from '../../../ledger/search/definition.ts';
import { pValue } from '../../../stats/snooping/p-values.ts';
import { count, pText } from '../../../wording.ts';
import { type Grounds, holdoutOf, isSignificant, pValueOf } from './grounds.ts';

// Each caveat starts with a short label and a colon. Where there is no room, as on a badge, the label stands alone.

type Caveat = (grounds: Grounds) => string | undefined | false;

/** One model this many times wider than the next sets the bar alone, however many the others are. */
const DROWNING_RATIO = 3;
/** With less of the variance than this in the draws, a nominal 5% is about 8% or more. */
const LEAST_VARIANCE_SHARE = 0.75;

const MOST_SKEWNESS = 0.75;

const shut: Caveat = (grounds) => {
  const holdout = holdoutOf(grounds);
  return (
    holdout?.open === false &&
    `Holdout shut: the last ${count(holdout.periods, 'period')} decide the verdict, and nobody can read them before the closing.`
  );
};

const adaptive: Caveat = ({ state, settings }) =>
  state.adaptive &&
  `Adaptive search: models were chosen in the light of earlier scores, so the search's p-value is too small. Only a holdout settles it${settings.holdout ? '' : ', and there is none'}.`;

const stayedSealed: Caveat = ({ state: { holdout } }) =>
  Boolean(holdout?.sealed) &&
  `Sealed at the closing: ${count(holdout?.sealed ?? 0, 'contribution')} stayed sealed or came from a share file, and so had no finalist.`;

const withdrawn: Caveat = (grounds) => {
  const { counted, includingWithdrawn } = grounds.views;
  const holdout = holdoutOf(grounds);
  const [p, all] = holdout?.open
    ? [holdout.pValue, (holdout.includingWithdrawn ?? holdout).pValue]
    : [pValueOf(counted, grounds), pValueOf(includingWithdrawn, grounds)];
  return (
    isSignificant(p) !== isSignificant(all) &&
    `Changed by withdrawals: with the withdrawn models counted, ${pText(all)}.`
  );
};

const withdrawnAtSource: Caveat = ({ views }) => {
  const models = views.includingWithdrawn?.withdrawnElsewhere;
  return (
    Boolean(models) &&
    `Withdrawn at the source: imported evidence leaves out ${count(models ?? 0, 'withdrawn model')}, so the search's p-value may be too small.`
  );
};

const unverified: Caveat = (grounds) => {
  const [p, verified] = [
    pValueOf(grounds.views.counted, grounds),
    pValueOf(grounds.views.verifiedOnly, grounds),
  ];
  const without = verified === null ? 'no model is left' : `the search's ${pText(verified)}`;
  return (
    isSignificant(p) !== isSignificant(verified) &&
    `Changed by unverified summaries: without the sealed or imported ones, which nobody can recompute, ${without}.`
  );
};

const drowned: Caveat = ({ diagnostics, state }) => {
  const [widest, next] = diagnostics?.widest ?? [];
  if (!next || !(next.value > 0 && widest.value > DROWNING_RATIO * next.value)) return undefined;
  const who =
    widest.name === null
      ? `sealed entry ${widest.entry}`
      : `model ${JSON.stringify(widest.name)}${widest.entry ? ` of entry ${widest.entry}` : ''}`;
  const times = Number((widest.value / next.value).toPrecision(2));
  return `One ${widest.name === null ? 'entry' : 'model'} drowns the rest: ${who} varies ${times} times as much as any other, so it alone sets the bar in the search. Check its units${state.closed ? '' : '; an owner can withdraw it'}.`;
};

const spaDisagrees: Caveat = (grounds) => {
  const { counted } = grounds.views;
  if (!counted?.spaExceedances) return undefined;
  const [p, spa] = [
    pValueOf(counted, grounds),
    pValue(counted.spaExceedances.consistent, grounds.settings.B),
  ];
  return (
    isSignificant(p) !== isSignificant(spa) &&
    `SPA disagrees (${pText(spa)}): the Reality Check gives the search ${pText(p)}. SPA weighs each model by its own spread, and discounts the clearly poor.`
  );
};

/** Of an AR(1)'s long-run variance, (1 + ρ)/(1 − ρ), the bootstrap keeps what ρ·(1 − q) would give. */
const shortBlocks: Caveat = ({ diagnostics, settings }) => {
  const { n, q } = searchPart(settings);
  const { name, autocorrelation = 0 } = diagnostics?.best ?? {};
  // Two standard errors are taken off, so that chance seldom raises it.
  const rho = autocorrelation - 2 * Math.sqrt(Math.max(0, 1 - autocorrelation ** 2) / n);
  const longRun = (r: number) => (1 + r) / (1 - r);
  return (
    rho > 0 &&
    longRun(rho * (1 - q)) < LEAST_VARIANCE_SHARE * longRun(rho) &&
    `Short blocks: the advantage of ${JSON.stringify(name)} has an autocorrelation of ${autocorrelation.toFixed(2)}, too much dependence for a mean block length of ${Number((1 / q).toPrecision(3))} (q = ${q}), so p-values are too small. It needs q of about ${Number(((1 - autocorrelation) / 10).toPrecision(1))}.`
  );
};

/** On such returns a high Sharpe ratio comes with a low estimate of its variance, which resampling does not mimic. */
const skewed: Caveat = (grounds) => {
  const { name, skewness = 0 } = grounds.diagnostics?.best ?? {};
  const holdout = holdoutOf(grounds);
  const spa = grounds.views.counted?.spaExceedances;
  const studentized = [
    spa && pValue(spa.consistent, grounds.settings.B),
    holdout?.open ? holdout.pValue : null,
  ];
  return (
    skewness > MOST_SKEWNESS &&
    studentized.some(isSignificant) &&
    `Skewed returns: those of ${JSON.stringify(name)} have a skewness of ${skewness.toFixed(1)}. By Sharpe ratio, SPA, StepM and a holdout's test reject too often on right-skewed returns (about 20% of the time at a skewness of 2, with 30 models). The Reality Check, and the tests by mean, hold.`
  );
};

const CAVEATS = [
  shut,
  adaptive,
  stayedSealed,
  withdrawn,
  withdrawnAtSource,
  unverified,
  drowned,
  spaDisagrees,
  shortBlocks,
  skewed,
];

export function caveatsOf(grounds: Grounds): string[] {
  return CAVEATS.flatMap((caveat) => caveat(grounds) || []);
}

export function caveatLabel(caveat: string): string {
  return caveat.slice(0, caveat.indexOf(':'));
}
