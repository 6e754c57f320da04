import { formatOf } from '../../../ledger/formats.ts';
import { searchPart } from '../../../ledger/search/definition.ts';
import { MEASURES } from '../../../stats/snooping/study/measures.ts';
import { count, pText, quantity, quoteSome } from '../../../wording.ts';
import { isSignificant } from '../../significance.ts';
import { hasFaultySharpe } from '../cautions.ts';
import { type Grounds, holdoutOf, pValueOf, pValuesIn, spaLeaderOf, testsDisagree } from './grounds.ts';

// Each caveat starts with a short label and a colon. Where there is no room, as on a badge, the label stands alone.

type Caveat = (grounds: Grounds) => string | undefined | false;

/** One model this many times wider than the next sets the bar alone, however many the others are. */
const DROWNING_RATIO = 3;
/** With less of the variance than this in the draws, a nominal 5% is about 8% or more. */
const LEAST_VARIANCE_SHARE = 0.75;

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

/** Without a holdout, the verdict's own sentence says why. */
const spaDisagrees: Caveat = (grounds) => {
  const { counted } = grounds.views;
  if (!counted || !testsDisagree(counted, grounds)) return undefined;
  const { realityCheck, spa } = pValuesIn(counted, grounds);
  if (grounds.settings.headlineTest === 'spa')
    return `Reality Check disagrees (${pText(realityCheck)}): SPA gives the search ${pText(spa)}.`;
  const why = grounds.settings.holdout
    ? ' SPA weighs each model by its own spread, and discounts the clearly poor.'
    : '';
  return `SPA disagrees (${pText(spa)}): the Reality Check gives the search ${pText(realityCheck)}.${why}`;
};

const faultySharpe: Caveat = ({ settings, measure }) =>
  Boolean(settings.holdout) &&
  hasFaultySharpe(settings, measure) &&
  `Unreliable on skewed returns: in format ${formatOf(settings)}, a holdout's test by Sharpe ratio finds skill in right-skewed noise too often, and misses a real edge in left-skewed returns. Send the series to a new project.`;

const ruinedButTested: Caveat = ({ background, settings }) =>
  Boolean(background?.ruinedButTested?.length) &&
  `Ruined finalist: ${quoteSome(background?.ruinedButTested ?? [], 3)} lost everything in a held period. Format ${formatOf(settings)} floors that loss and goes on, so enough leverage wins its holdout on noise. Disregard such a finalist's p-value.`;

const zeroUnderRate: Caveat = ({ background }) =>
  background?.zeroUnderRate &&
  'Benchmark below cash: earning zero loses the risk-free rate so steadily that any model has a higher Sharpe ratio. Take the risk-free rate, or a market, as the benchmark.';

/**
 * The highest ratio of mean to deviation that honest strategies keep up, a period. It is 2 a year on monthly returns,
 * and rises slowly with the frequency, to about 3 on daily ones and 6 by the minute.
 */
function plausibleRatio(periodsPerYear: number): number {
  return (2 * (periodsPerYear / 12) ** (1 / 8)) / Math.sqrt(periodsPerYear);
}

/** Undated periods are taken as weeks, which lie between the usual days and months. */
const UNDATED_PERIODS_PER_YEAR = 52;

/** By mean, the largest t is √n times the highest ratio of any model's advantage, sealed ones included. */
const tooSteady: Caveat = (grounds) => {
  const { views, settings, measure, background } = grounds;
  if (!views.counted || !background?.earnsReturns) return undefined;
  const { V, spaStatistic } = views.counted;
  const isRatio = MEASURES[measure].kind === 'ratio';
  const ratio = (isRatio ? V : (spaStatistic ?? 0)) / Math.sqrt(searchPart(settings).n);
  const { periodsPerYear: perYear } = background;
  const holdout = holdoutOf(grounds);
  const found = [...Object.values(pValuesIn(views.counted, grounds)), holdout?.open ? holdout.pValue : null];
  if (ratio <= plausibleRatio(perYear ?? UNDATED_PERIODS_PER_YEAR) || !found.some(isSignificant))
    return undefined;
  const size = perYear ? `${quantity(ratio * Math.sqrt(perYear))} a year` : `${quantity(ratio)} a period`;
  const what = isRatio
    ? `the best model's Sharpe ratio is higher by ${size}`
    : `the advantage of ${spaLeaderOf(views.counted)} has a Sharpe ratio of ${size}`;
  return `Too steady: ${what}, which is implausibly high. Steady small gains often pay for a rare crash, and no resampling can see a crash that the sample lacks. Check too that the series uses no future data.`;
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
  faultySharpe,
  ruinedButTested,
  zeroUnderRate,
  tooSteady,
];

export function caveatsOf(grounds: Grounds): string[] {
  return CAVEATS.flatMap((caveat) => caveat(grounds) || []);
}
