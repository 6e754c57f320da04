import { type Found, type Notice, notice, type Remedy, remedy } from '../../notices.ts';
import { count } from '../../wording.ts';
import { apparentLead } from './dating.ts';

// Likely mistakes in given forecasts and losses, which the tests of two forecasts share with those of many.

/** A series, and what a message calls it. */
export interface Labelled {
  label: string;
  values: ArrayLike<number>;
}

/** A file is dated and signed in one way throughout, so this many of its series are enough to judge it by. */
const MOST_JUDGED = 64;
const MOST_ROWS = 2048;
/** True losses have a long tail of large ones, even where all are negative. Averages of negated ones are nearly symmetric. */
const LEAST_SKEWNESS_OF_LOSSES = 0.2;
/** Negated errors come right up to zero, which true losses reach only at the end of a much longer tail. */
const [NEAR_ZERO, LEAST_SKEWNESS_NEAR_ZERO] = [0.1, 1];

function someOf<Item>(items: readonly Item[], most: number = MOST_JUDGED): Item[] {
  const step = Math.ceil(items.length / most);
  return items.filter((_, k) => k % step === 0);
}

function listed(series: readonly Labelled[]): string {
  const labels = [...new Set(series.map(({ label }) => label))];
  return labels.slice(0, 3).join(', ') + (labels.length > 3 ? ' and others' : '');
}

function anyOf(values: ArrayLike<number>, holds: (x: number) => boolean): boolean {
  for (let t = 0; t < values.length; t++) if (holds(values[t])) return true;
  return false;
}

/** How far the skewness of values below zero passes the least of true losses. NaN if they do not vary. */
function spareSkewness(values: ArrayLike<number>): number {
  const x = Array.from({ length: Math.min(values.length, MOST_ROWS) }, (_, t) => values[t] - values[0]);
  const mean = x.reduce((sum, value) => sum + value, 0) / x.length;
  const moment = (power: number) => x.reduce((sum, value) => sum + (value - mean) ** power, 0) / x.length;
  const reachesZero = x.some((value) => value + values[0] > NEAR_ZERO * (mean + values[0]));
  return moment(3) / moment(2) ** 1.5 - (reachesZero ? LEAST_SKEWNESS_NEAR_ZERO : LEAST_SKEWNESS_OF_LOSSES);
}

/** Losses with their sign changed, as scikit-learn scores them. The benchmark's come first. */
export function negatedLosses(losses: readonly Labelled[], ...remedies: Remedy[]): Notice | undefined {
  const neverPositive = ({ values }: Labelled) => !anyOf(values, (x) => x > 0);
  if (!neverPositive(losses[0])) return undefined;
  const negative = someOf(losses)
    .filter(neverPositive)
    .map((series) => ({ ...series, spare: spareSkewness(series.values) }))
    .filter(({ spare }) => !Number.isNaN(spare));
  if (negative.reduce((sum, { spare }) => sum + spare, 0) >= 0) return undefined;
  return notice(
    'negated-losses',
    `The losses of ${listed(negative)} are never positive, and lack the long upper tail of true losses. If they are negated scores, such as scikit-learn's neg_mean_squared_error, they measure performance, where higher is better, and as losses they make the worst model win: change their sign.`,
    ...remedies,
  );
}

export function shiftBy(rows: number): Remedy {
  return remedy('shift', `applies each row's forecasts ${count(rows, 'period')} later`, rows);
}

/** Forecasts that seem to be dated by their origin. In a panel, `parts` has the rows of each series. */
export function datedByOrigin(
  forecasts: readonly Labelled[],
  target: ArrayLike<number>,
  parts?: readonly number[][],
): Notice | undefined {
  const some = someOf(forecasts);
  const judged = parts
    ? someOf(parts, MOST_JUDGED / some.length).flatMap((rows) => {
        const own = (values: ArrayLike<number>) => rows.map((row) => values[row]);
        return some.map(({ label, values }) => ({ label, values: own(values), target: own(target) }));
      })
    : some.map((each) => ({ ...each, target }));
  const found = judged.map((each) => ({
    ...each,
    lead: apparentLead(each.values, each.target, judged.length),
  }));
  const leads = found.flatMap(({ lead }) => lead || []).sort((a, b) => a - b);
  const lead = leads.at((leads.length - 1) >> 1) ?? 0;
  const named = found.filter((each) => each.lead === lead);
  if (named.length === 0) return undefined;
  const [sign, distance] = lead
    ? [`match the target ${count(lead, 'row')} later far better than in their own row`, count(lead, 'row')]
    : ["follow their own row's target almost exactly", 'their horizon'];
  return notice(
    'dated-by-origin',
    `The forecasts of ${listed(named)} ${sign}, as if dated by when they were made. Each belongs in the row of the period that it is for: if so, shift them by ${distance}.`,
    shiftBy(lead || 1),
  );
}

/** Targets whose sign says nothing. `absolute` is the remedy that scores by absolute error instead. */
export function directionMistakes(target: ArrayLike<number>, absolute: Remedy): Found {
  const [rises, falls] = [anyOf(target, (y) => y > 0), anyOf(target, (y) => y < 0)];
  if (rises && falls) return [];
  const isLabels = anyOf(target, (y) => y === 0) && !anyOf(target, (y) => y !== 0 && y !== 1);
  return [
    rises && isLabels
      ? notice(
          'direction-of-labels',
          'The target is 0 or 1, and direction counts every 0 as a miss, so always saying 1 wins. On such labels the mean absolute error (mae) is the error rate.',
          absolute,
        )
      : notice(
          'direction-of-levels',
          'The target never changes sign, so every forecast of that sign has the right direction. Give its changes and the forecasts of those, each less the last known value.',
          { ...absolute, effect: 'judges the levels themselves' },
        ),
  ];
}
