import type { HoldoutState, Magnitude, StateView } from '../../api/search/state.ts';
import type { Unit } from '../../api/verdict.ts';
import type { Finalist } from '../../ledger/search/entries.ts';
import { criticalValue, median } from '../../stats/snooping/bounds.ts';
import { PER_PERIOD, type Units, worded } from './units.ts';

export interface MagnitudeSample {
  /** Of the search and the holdout together. */
  n: number;
  holdout?: number;
  units: Units;
  adaptive?: boolean;
  /** Once the holdout is open. */
  finalists?: readonly Finalist[];
}

const inUnit = (score: number, periods: number, { scale }: Unit) => (score / Math.sqrt(periods)) * scale;

/** The finalist with the highest bound above 0; failing that, the one that did best in the holdout. */
function winnerOf(finalists: readonly Finalist[] = []): (Finalist & { lowerBound: number }) | undefined {
  return finalists
    .flatMap(({ lowerBound, ...finalist }) => (lowerBound === null ? [] : { ...finalist, lowerBound }))
    .sort((a, b) => Math.max(0, b.lowerBound) - Math.max(0, a.lowerBound) || b.value - a.value)[0];
}

/** How large the best advantage is, how large luck makes it, and how much of it can be relied on. */
export function magnitudeOf(
  { V, maxima }: { V: number; maxima: readonly number[] },
  { n, holdout = 0, units: { search: unit, held }, adaptive, finalists }: MagnitudeSample,
): Magnitude {
  const searched = (score: number) => inUnit(score, n - holdout, unit);
  const figures = { unit, advantage: searched(V), luck: searched(median(maxima)) };
  if (!holdout) return { ...figures, lowerBound: adaptive ? null : searched(V - criticalValue(maxima)) };
  const finalist = winnerOf(finalists);
  if (!finalist || !held) return { ...figures, lowerBound: null };
  return {
    ...figures,
    lowerBound: inUnit(finalist.lowerBound, holdout, held),
    holdout: { unit: held, name: finalist.name, advantage: inUnit(finalist.value, holdout, held) },
  };
}

/** The units that a reply's figures are in. A server of the first release sends none. */
export function unitsIn(magnitude?: Magnitude | null): Required<Units> {
  return { search: magnitude?.unit ?? PER_PERIOD, held: magnitude?.holdout?.unit ?? PER_PERIOD };
}

export type WithMagnitude = Pick<StateView, 'magnitude'> & {
  holdout?: HoldoutState;
  includingWithdrawn?: Pick<StateView, 'magnitude'>;
};

/** The lower bound in its unit, if there is one. */
export function boundText(magnitude?: Magnitude | null): string | undefined {
  return typeof magnitude?.lowerBound === 'number'
    ? worded(magnitude.lowerBound, (magnitude.holdout ?? magnitude).unit)
    : undefined;
}

/** What the lower bound rests on, or why there is none. */
export function boundNote({ magnitude, holdout, includingWithdrawn }: WithMagnitude): string {
  if (!boundText(magnitude)) {
    if (!holdout) return 'the search was adaptive, and has no holdout';
    return holdout.open ? 'the holdout had no finalist that could be tested' : 'the holdout is shut';
  }
  const held = magnitude?.holdout;
  const basis = held
    ? `from the holdout, where ${JSON.stringify(held.name)} gained ${worded(held.advantage, held.unit)}`
    : 'allowing for the search';
  const all = boundText(includingWithdrawn?.magnitude);
  return all ? `${basis}; with withdrawn models the bound is ${all}` : basis;
}

export function magnitudeRows(state: WithMagnitude & Pick<StateView, 'measure'>): [string, string][] {
  const { magnitude, measure } = state;
  if (!magnitude) return [];
  return [
    [`Its advantage in ${measure}`, worded(magnitude.advantage, magnitude.unit)],
    ['What luck gives the best', `${worded(magnitude.luck, magnitude.unit)} (the median maximum)`],
    ['95% lower bound', `${boundText(magnitude) ?? 'none'} (${boundNote(state)})`],
  ];
}
