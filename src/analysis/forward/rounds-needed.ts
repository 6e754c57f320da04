import type { RoundsNeeded } from '../../api/forward/rounds-needed.ts';
import { openEndedRounds, plannedRounds } from '../../stats/forward/power.ts';
import { forecasterLaw, type StakeLaw, traderLaw } from '../../stats/forward/skilled-entrant.ts';
import type { ForwardStudy } from '../../stats/forward/study.ts';
import { capitalized, count, percentText, quantity } from '../../wording.ts';
import { LEVEL } from '../significance.ts';
import { MEASURE_WORDS } from './verdict.ts';

/** What may be known besides the settings, as from a history of the series. */
export interface Circumstances {
  /** How many rounds make a year. Without it, Sharpe ratios are stated for daily and for monthly rounds. */
  periodsPerYear?: number;
  /** The standard deviation of the move that `reach` bounds. By default it is an eighth of `reach`. */
  deviation?: number;
}

interface Skill {
  advantage: string;
  law: StakeLaw;
}

const MOST_ROUNDS = 100_000;
const USUAL_REACH = 8;
const [DAILY, MONTHLY] = [252, 12];
/** About that of a stock market. */
const DAILY_DEVIATION = 0.01;
const MOST_AT_RISK = 0.5;

/** `span` is the reach in standard deviations. */
function tradersOf({ reach = 0, horizon }: ForwardStudy, span: number, periodsPerYear?: number): Skill[] {
  const cases = periodsPerYear
    ? [0.5, 1, 2].map((ratio) => ({ ratio, perYear: periodsPerYear, words: '' }))
    : [
        { ratio: 1, perYear: DAILY, words: ' on daily rounds' },
        { ratio: 2, perYear: DAILY, words: ' on daily rounds' },
        { ratio: 2, perYear: MONTHLY, words: ' on monthly rounds' },
      ];
  return cases.map(({ ratio, perYear, words }) => {
    const years = horizon / perYear;
    // A trader holds less of what is more volatile than a stock market, whose log return would otherwise suffer.
    const worst = Math.min(reach, span * DAILY_DEVIATION * Math.sqrt(DAILY * years), MOST_AT_RISK);
    return {
      advantage: `a yearly Sharpe ratio of ${ratio}${words}`,
      law: traderLaw({ deviation: worst / span, sharpe: ratio * Math.sqrt(years), worst }),
    };
  });
}

function forecastersOf(study: ForwardStudy, span: number): Skill[] {
  return [0.05, 0.1, 0.3].map((gain) => ({
    advantage: `a ${MEASURE_WORDS[study.measure]} ${percentText(gain)} lower`,
    law: forecasterLaw(study, { gain, reach: span }),
  }));
}

function assumptions(
  { input, measure, series, seats, horizon, reach }: ForwardStudy,
  span: number,
): string[] {
  const isWeight = input === 'weight';
  const assumed = [
    `one skilled entrant${seats > 1 ? ` in ${count(seats)} seats` : ''}`,
    isWeight && 'a Sharpe ratio that is of its return over the benchmark, after costs',
    measure === 'brier' ? 'events with even odds' : `normal ${isWeight ? 'returns' : 'errors'}`,
    reach !== undefined && `a reach of ${quantity(span)} standard deviations`,
    horizon > 1 && `predictions that overlap over ${count(horizon)} rounds`,
    !isWeight &&
      series.length > 1 &&
      `${count(series.length)} independent series (those that move together count as fewer)`,
  ].filter(Boolean);
  return [
    'Each count gives an even chance of p ≤ 0.05. To be fairly sure of it, allow twice as many rounds.',
    `This assumes ${assumed.slice(0, -1).join(', ')}${assumed.length > 2 ? ',' : ''} and ${assumed.at(-1)}.`,
  ];
}

/** Two digits, since the third would be noise, and never fewer rounds than were found to be the least. */
function rough(rounds: number): number | null {
  if (!Number.isFinite(rounds)) return null;
  const unit = 10 ** Math.max(0, String(rounds).length - 2);
  return Math.ceil(rounds / unit) * unit;
}

function roundsText(rounds: number | null): string {
  return rounds === null ? `over ${count(MOST_ROUNDS, 'round')}` : `about ${count(rounds, 'round')}`;
}

/** About how many rounds these settings need to find an advantage of each of three sizes. It is always the same, and quick. */
export function roundsNeeded(
  study: ForwardStudy,
  { periodsPerYear, deviation }: Circumstances = {},
): RoundsNeeded {
  const span = study.reach && deviation ? study.reach / deviation : USUAL_REACH;
  const skills =
    study.input === 'weight' ? tradersOf(study, span, periodsPerYear) : forecastersOf(study, span);
  const goal = { horizon: study.horizon, seats: study.seats, level: LEVEL, most: MOST_ROUNDS };
  const estimates = skills.map(({ advantage, law }) => ({
    advantage,
    openEnded: rough(openEndedRounds(law, goal)),
    planned: rough(plannedRounds(law, goal)),
  }));
  const sentences = estimates.map(
    ({ advantage, openEnded, planned }) =>
      `${capitalized(advantage)} needs ${roundsText(openEnded)} in an open-ended test, and ${roundsText(planned)} in a planned one.`,
  );
  return { estimates, text: [...sentences, ...assumptions(study, span)] };
}
