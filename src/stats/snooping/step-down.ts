import { InputError } from '../../errors.ts';
import { pValue } from './p-values.ts';
import { eachModel, type Scores } from './scoring/scores.ts';

/** Rough sizes of an empty JavaScript array and of a number in one. */
const ARRAY_BYTES = 160;
const NUMBER_BYTES = 8;

/**
 * StepM's adjusted p-values (Romano and Wolf 2005, 2016), fed one model at a time.
 *
 * A resample counts against a statistic x when some model ranked at or below x drew at least x, that is,
 * when t ≤ x ≤ w for some model. So all that a resample need remember is the union of the intervals [t, w].
 * They overlap heavily, and the union is seldom more than a few pieces, however many models there are.
 */
export class StepDown {
  readonly #statistics: number[] = [];
  /** For each resample, its disjoint closed intervals in ascending order: from, to, from, to... */
  readonly #unions: number[][];

  constructor(B: number) {
    if (!Number.isInteger(B) || B < 1) {
      throw new InputError('StepM needs at least one resample, and the same number for each model.');
    }
    this.#unions = Array.from({ length: B }, () => []);
  }

  /** Takes a model's studentized statistic and its B studentized draws, and keeps no hold on `w`. */
  addModel(t: number, w: Float64Array): void {
    const name = `Model ${this.#statistics.length + 1}`;
    if (Number.isNaN(t)) throw new InputError(`${name} has a statistic that is not a number.`);
    this.#addIntervals(t, w, name);
    this.#statistics.push(t);
  }

  /** Sealed models cannot be ranked, so their maxima stay in every step: cautious, but valid. */
  addSealed(upper: Float64Array): void {
    this.#addIntervals(-Infinity, upper, 'A sealed contribution');
  }

  /** One for each model added so far, in the order of adding. */
  adjustedPValues(): Float64Array {
    const statistics = Float64Array.from(this.#statistics);
    const ranked = statistics.toSorted();
    const counts = this.#exceedances(ranked);
    // No model is rejected until all those above it have been.
    for (let rank = ranked.length - 2; rank >= 0; rank--) {
      counts[rank] = Math.max(counts[rank], counts[rank + 1]);
    }
    return statistics.map((t) => pValue(counts[countBelow(ranked, t)], this.#unions.length));
  }

  /** Roughly how much memory this holds. */
  get bytes(): number {
    const edges = this.#unions.reduce((sum, union) => sum + union.length, 0);
    return this.#unions.length * ARRAY_BYTES + (edges + this.#statistics.length) * NUMBER_BYTES;
  }

  #addIntervals(from: number, draws: Float64Array, name: string): void {
    const B = this.#unions.length;
    if (draws.length !== B) {
      throw new InputError(`${name} has ${draws.length} draws, but there are ${B} resamples.`);
    }
    if (draws.includes(Number.NaN)) throw new InputError(`${name} has a draw that is not a number.`);
    for (let i = 0; i < B; i++) {
      if (draws[i] >= from) addInterval(this.#unions[i], from, draws[i]);
    }
  }

  /** Each interval covers a run of ranks: mark where runs start and end, then take the running total. */
  #exceedances(ranked: Float64Array): Int32Array {
    const counts = new Int32Array(ranked.length + 1);
    for (const union of this.#unions) {
      for (let edge = 0; edge < union.length; edge += 2) {
        counts[countBelow(ranked, union[edge])]++;
        counts[countAtOrBelow(ranked, union[edge + 1])]--;
      }
    }
    for (let rank = 1; rank < counts.length; rank++) counts[rank] += counts[rank - 1];
    return counts;
  }
}

/** Each model's adjusted p-value, or null for one that does not vary, and so has no t. */
export function stepM(scores: Scores): (number | null)[] {
  const stepDown = new StepDown(scores.d.length / scores.v.length);
  const tested: boolean[] = [];
  for (const { studentized } of eachModel(scores)) {
    if (studentized) stepDown.addModel(studentized.t, studentized.w);
    tested.push(studentized !== undefined);
  }
  const pValues = stepDown.adjustedPValues();
  let next = 0;
  return tested.map((isTested) => (isTested ? pValues[next++] : null));
}

/** An odd number of edges before a point puts it inside an interval, whose own edge then stands. */
function addInterval(union: number[], from: number, to: number): void {
  const start = countBelow(union, from);
  const end = countAtOrBelow(union, to);
  if (start === end && start % 2 === 1) return;
  const edges: number[] = [];
  if (start % 2 === 0) edges.push(from);
  if (end % 2 === 0) edges.push(to);
  union.splice(start, end - start, ...edges);
}

function countBelow(sorted: ArrayLike<number>, x: number): number {
  return bisect(sorted, x, false);
}

function countAtOrBelow(sorted: ArrayLike<number>, x: number): number {
  return bisect(sorted, x, true);
}

function bisect(sorted: ArrayLike<number>, x: number, pastTies: boolean): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < x || (pastTies && sorted[middle] === x)) low = middle + 1;
    else high = middle;
  }
  return low;
}
