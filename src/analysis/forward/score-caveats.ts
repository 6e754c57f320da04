import { correlationAt } from '../../stats/forward/overlap.ts';
import type { ScoredRound } from '../../stats/forward/scored-round.ts';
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
  /** The rounds since then that it did not sit out. */
  played: readonly ScoredRound[];
}

type Caveat = (results: Results, leader?: Leader) => string | undefined | false;

/** A move of exactly `reach` can come out larger by a rounding error. */
const ROUNDING = 1 + 1e-9;
/** A standard error from fewer products than this many horizons is too rough to warn by. */
const FEWEST_HORIZONS = 12;
const MOST_STANDARD_ERRORS = 3;
/**
 * Of three like series, one has over half of a single round's allowance two times in three. So the share must pass a
 * half by this much, divided by the rounds played.
 */
const EARLY_MARGIN = 0.45;

const beyondReach: Caveat = ({ study: { reach }, rounds, periodOf }) => {
  if (reach === undefined) return undefined;
  const beyond = rounds.flatMap(({ move }, t) => (move > reach * ROUNDING ? [t] : []));
  if (beyond.length === 0) return undefined;
  const worst = beyond.reduce((most, t) => (rounds[t].move > rounds[most].move ? t : most));
  return `Beyond reach: in ${count(beyond.length, 'round')} a move was larger than the reach of ${quantity(reach)}, up to ${quantity(rounds[worst].move)} in ${periodOf(worst)}. The guarantee allows only for moves within reach, so the p-value may be too small.`;
};

const correlated: Caveat = ({ study: { horizon } }, leader) => {
  if (!leader) return undefined;
  // Rounds that were sat out come in runs, and their zeros would pass for correlation.
  const { played } = leader;
  if (played.length < FEWEST_HORIZONS * horizon) return undefined;
  const advantages = Float64Array.from(played, ({ advantage }) => advantage[leader.index]);
  const found = correlationAt(advantages, horizon);
  return (
    found &&
    found.t > MOST_STANDARD_ERRORS &&
    `Correlated advantages: those of ${leader.name} have a correlation of ${found.correlation.toFixed(2)} when ${count(horizon, 'round')} apart. If its predictions look further ahead than the horizon of ${count(horizon)}, the p-value is too small.`
  );
};

const missingOutcomes: Caveat = ({ study: { reach }, rounds }) => {
  const incomplete = rounds.filter(({ missing }) => missing > 0);
  const values = incomplete.reduce((sum, { missing }) => sum + missing, 0);
  return (
    values > 0 &&
    `Missing outcomes: ${count(values, 'value')} in ${count(incomplete.length, 'round')} ${values === 1 ? 'is' : 'are'} missing. The totals leave them out, and the p-value counts each as the worst case${reach === undefined ? '' : ' within reach'} for whoever predicted it.`
  );
};

const heavySeries: Caveat = ({ study: { series, input }, rounds }, leader) => {
  const last = rounds.at(-1);
  if (!leader || !last || series.length < 3) return undefined;
  const share = last.heaviestShare[leader.index];
  return (
    share > 0.5 + EARLY_MARGIN / leader.played.length &&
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

function leaderIn({ standings, entrants, rounds }: Results): Leader | undefined {
  const index = leaderOf(standings);
  if (index === undefined) return undefined;
  const { name, since = 0 } = entrants[index];
  const played = rounds.slice(since).filter(({ satOut }) => satOut[index] === 0);
  return { index, name: quote(name), since, played };
}

export function scoreCaveats(results: Results): string[] {
  const leader = leaderIn(results);
  return CAVEATS.flatMap((caveat) => caveat(results, leader) || []);
}
