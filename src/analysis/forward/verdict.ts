import type { ScoredRound } from '../../stats/forward/scored-round.ts';
import { jointResult, leaderOf, type Standing } from '../../stats/forward/standings.ts';
import type { ForwardMeasure, ForwardStudy } from '../../stats/forward/study.ts';
import { count, pText, quote, quoteSome } from '../../wording.ts';
import { isSignificant } from '../significance.ts';

/** All that the scores have to say. `entrants` and `standings` are in order of entry. */
export interface Results {
  study: ForwardStudy;
  entrants: readonly {
    name: string;
    team?: string;
    /** The first round that it could have predicted. Those before do not count as sat out. */
    since?: number;
  }[];
  standings: readonly Standing[];
  rounds: readonly ScoredRound[];
  periodOf(round: number): string;
  closed: boolean;
}

/** Each measure's name in a sentence. */
export const MEASURE_WORDS: Record<ForwardMeasure, string> = {
  mse: 'mean squared error',
  mae: 'mean absolute error',
  pinball: 'pinball loss',
  brier: 'Brier score',
  mean: 'mean log return',
};

/** Those that are significant on their own, the leader first. */
function winnersOf({ entrants, standings }: Results): string[] {
  return standings
    .map((standing, k) => ({ ...standing, name: entrants[k].name }))
    .filter(({ adjustedPValue }) => isSignificant(adjustedPValue))
    .sort((a, b) => Number(a.adjustedPValue) - Number(b.adjustedPValue) || b.total - a.total)
    .map(({ name }) => name);
}

function finding(results: Results, pValue: number): string {
  const { study, entrants, standings, rounds, closed } = results;
  const over = `over ${count(rounds.length, 'round')}`;
  const isPlanned = study.length !== undefined;
  if (entrants.length === 0)
    return `there is nothing to conclude ${over}, since nobody ${closed || isPlanned ? 'entered' : 'has entered'}`;
  if (!isSignificant(pValue)) {
    const who =
      entrants.length === 1 ? quote(entrants[0].name) : `any of the ${count(entrants.length)} entrants`;
    return `there is no evidence ${closed || isPlanned ? '' : 'so far '}that ${who} beats the benchmark ${over} (${pText(pValue)})`;
  }
  const winners = winnersOf(results);
  if (winners.length === 0) {
    const leader = leaderOf(standings) ?? 0;
    return `at least one entrant beats the benchmark ${over} (${pText(pValue)}), but the evidence singles out none: the leader, ${quote(entrants[leader].name)}, has an adjusted ${pText(standings[leader].adjustedPValue)}`;
  }
  const [rivals, noun] = isPlanned ? [entrants.length, 'entrant'] : [study.seats, 'seat'];
  const allowing = rivals > 1 ? `, even allowing for all ${count(rivals, noun)}` : '';
  return `${quoteSome(winners, 3)} ${winners.length === 1 ? 'beats' : 'each beat'} the benchmark ${over}${allowing} (${pText(pValue)})`;
}

function withoutVerdict({ study: { length }, rounds, closed }: Results): string {
  if (length === undefined) {
    return closed
      ? 'The test was closed before any round was scored, so there is nothing to conclude.'
      : 'No round has been scored yet, so there is nothing to conclude.';
  }
  const progress = `${count(rounds.length)} of its ${count(length)} planned rounds`;
  return closed
    ? `The test was closed after ${progress}, so it has no verdict, and never will.`
    : `The test has scored ${progress}, and has no verdict before the last. The totals so far are not evidence.`;
}

/** Says why some entrants of a finished planned test have no p-value. */
function flatText({ entrants, standings }: Results): string {
  const flat = entrants.filter((_, k) => standings[k].adjustedPValue === null).map(({ name }) => name);
  return flat.length
    ? ` The advantage of ${quoteSome(flat, 3)} never varied, and so could not be tested.`
    : '';
}

/** The sentence that says what a joint p-value shows. */
export function findingText(results: Results, pValue: number): string {
  return `By ${MEASURE_WORDS[results.study.measure]}, ${finding(results, pValue)}.`;
}

/** What may be concluded at the 5% level, in one to three sentences. */
export function verdictText(results: Results): string {
  const { study, standings, rounds, closed } = results;
  const { pValue } = jointResult(study, standings, rounds.length);
  if (pValue === null) return withoutVerdict(results);
  const found = findingText(results, pValue);
  if (study.length !== undefined) return `${found} This was the one planned look.${flatText(results)}`;
  return closed
    ? `${found} The test is closed, and its p-value holds whatever made it stop.`
    : `${found} This p-value may be read after every round, and can rise as well as fall.`;
}
