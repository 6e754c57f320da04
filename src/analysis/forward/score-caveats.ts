import { correlationAt } from '../../stats/forward/overlap.ts';
import { leaderOf } from '../../stats/forward/standings.ts';
import { count, quantity, quote, shareText } from '../../wording.ts';
import type { Results } from './verdict.ts';

// The caveats that come from scores. Each starts with a short label and a colon, and on a badge the label stands alone.

interface Leader {
  index: number;
  /** In quotes. */
  name: string;
  /** The first round that it could have predicted. */
  since: number;
}

type Caveat = (results: Results, leader?: Leader) => string | undefined | false;

/** A move of exactly `reach` can come out larger by a rounding error. */
const ROUNDING = 1 + 1e-9;
/** A standard error from fewer products than this many horizons is too rough to warn by. */
const FEWEST_HORIZONS = 12;
const MOST_STANDARD_ERRORS = 3;

const beyondReach: Caveat = ({ study: { reach }, rounds, periodOf }) => {
  if (reach === undefined) return undefined;
  const beyond = rounds.flatMap(({ move }, t) => (move > reach * ROUNDING ? [t] : []));
  if (beyond.length === 0) return undefined;
  const worst = beyond.reduce((most, t) => (rounds[t].move > rounds[most].move ? t : most));
  return `Beyond reach: in ${count(beyond.length, 'round')} a move was larger than the reach of ${quantity(reach)}, up to ${quantity(rounds[worst].move)} in ${periodOf(worst)}. The guarantee allows only for moves within reach, so the p-value may be too small.`;
};

const correlated: Caveat = ({ study: { horizon }, rounds }, leader) => {
  if (!leader) return undefined;
  // Rounds that were sat out come in runs, and their zeros would pass for correlation.
  const played = rounds.slice(leader.since).filter(({ satOut }) => satOut[leader.index] === 0);
  if (played.length < FEWEST_HORIZONS * horizon) return undefined;
  const advantages = Float64Array.from(played, ({ advantage }) => advantage[leader.index]);
  const found = correlationAt(advantages, horizon);
  return (
    found &&
    found.t > MOST_STANDARD_ERRORS &&
    `Correlated advantages: those of ${leader.name} have a correlation of ${found.correlation.toFixed(2)} when ${count(horizon, 'round')} apart. If its predictions look further ahead than the horizon of ${count(horizon)}, the p-value is too small.`
  );
};

const missingOutcomes: Caveat = ({ rounds }) => {
  const incomplete = rounds.filter(({ missing }) => missing > 0);
  const values = incomplete.reduce((sum, { missing }) => sum + missing, 0);
  return (
    values > 0 &&
    `Missing outcomes: ${count(values, 'value')} in ${count(incomplete.length, 'round')} ${values === 1 ? 'is' : 'are'} missing. The totals leave them out, and the p-value counts each as the worst case for whoever predicted it.`
  );
};

const heavySeries: Caveat = ({ study: { series, input }, rounds }, leader) => {
  const last = rounds.at(-1);
  if (!leader || !last || series.length < 3) return undefined;
  const share = last.heaviestShare[leader.index];
  return (
    share > 0.5 &&
    `One ${input === 'weight' ? 'asset' : 'series'} dominates: ${quote(series[last.heaviest[leader.index]])} carries ${shareText(share)} of what ${leader.name} has staked against the benchmark, so the result says little about the others.`
  );
};

const satOut: Caveat = ({ study, rounds }, leader) => {
  if (!leader) return undefined;
  const open = rounds.slice(leader.since).filter((round) => leader.index < round.satOut.length);
  const skipped = open.filter((round) => round.satOut[leader.index] === 1).length;
  const what = study.input === 'weight' ? 'had yet to send weights in' : 'sent nothing for';
  return (
    skipped > 0 &&
    `Rounds sat out: the leader, ${leader.name}, ${what} ${count(skipped)} of the ${count(open.length, 'round')} that it could have predicted, and is judged on the others alone.`
  );
};

const planned: Caveat = ({ study }) =>
  study.length !== undefined &&
  'Planned verdict: it trusts entrants not to shape their stakes or tails, as by raising their stakes until they are ahead, and it cannot see a crash that the rounds lack. Among rivals, use an open-ended test.';

const CAVEATS = [beyondReach, correlated, missingOutcomes, heavySeries, satOut, planned];

export function scoreCaveats(results: Results): string[] {
  const index = leaderOf(results.standings);
  const leader =
    index === undefined
      ? undefined
      : { index, name: quote(results.entrants[index].name), since: results.entrants[index].since ?? 0 };
  return CAVEATS.flatMap((caveat) => caveat(results, leader) || []);
}
