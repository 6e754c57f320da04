import { flooredDeviation } from '../scoring/calibration.ts';
import { gridError, resampleVariance } from './deviations.ts';
import { type Entrant, exactly, type Table } from './entrants.ts';
import { TAIL } from './reference.ts';

const MOST_UNDECIDED = 200_000;

interface Sifted {
  /** 1 for each resample in which some survivor is sure to reach the limit. */
  reached: Uint8Array;
  /** By resample, the survivors that may. */
  undecided: Map<number, Entrant[]>;
}

/**
 * In how many resamples some survivor trails the average by `limit` deviations or more, or the record if that is more.
 * Undefined if the reference has grown too stale.
 */
export function countReaching(limit: number, entrants: readonly Entrant[], table: Table): number | undefined {
  const { average, resamples, record } = table;
  const sifted = siftByBounds(limit, entrants, table);
  if (!sifted) return undefined;
  const doubtful = [...sifted.undecided].filter(([i]) => !sifted.reached[i]);

  let atMost = sifted.reached.reduce((sum, one) => sum + one, doubtful.length);
  for (const [i, suspects] of doubtful) {
    if (atMost <= record) break;
    let reaches = false;
    for (let k = 0; k < suspects.length && !reaches; k++) {
      if (!table.affordPass()) return undefined;
      const { f, d } = suspects[k].survivor;
      const { error } = exactly(suspects[k], table);
      const variance = resampleVariance(f, average.f, { resamples, i });
      reaches = error > 0 && average.d[i] - d[i] >= limit * flooredDeviation(variance, error * error);
    }
    if (!reaches) atMost--;
  }
  return Math.max(atMost, record);
}

/** What the reference can tell without a pass over the periods. */
function siftByBounds(limit: number, entrants: readonly Entrant[], table: Table): Sifted | undefined {
  const { average, reference, drift, resamples } = table;
  const slack = gridError(resamples.n);
  const [lowLimit, highLimit] = [limit * (1 - slack), limit * (1 + slack)];
  const margins = new Float64Array(resamples.B);
  let mostGained = 0;
  for (let i = 0; i < margins.length; i++) {
    margins[i] = highLimit * drift.floored[i];
    mostGained = Math.max(mostGained, margins[i] + average.d[i] - reference.average.d[i]);
  }

  const reached = new Uint8Array(resamples.B);
  const undecided = new Map<number, Entrant[]>();
  let doubts = 0;
  let open = Array.from(reached, (_, i) => i);
  let count = 0;
  for (const entrant of entrants) {
    if (count === resamples.B) break;
    const { floored, least, highest, tail } = entrant.standing;
    // A draw that was below this against the reference cannot have reached the limit since.
    const cutoff = lowLimit - mostGained / least;
    const inTail = cutoff > TAIL;
    if ((inTail && highest < cutoff) || entrant.exact?.error === 0) continue;
    if (!inTail && open.length > resamples.B - count) open = open.filter((i) => !reached[i]);
    const suspects = inTail ? tail.resamples : open;
    const { d } = entrant.survivor;
    for (let at = 0; at < suspects.length && !(inTail && tail.draws[at] < cutoff); at++) {
      const i = suspects[at];
      if (reached[i]) continue;
      const draw = average.d[i] - d[i];
      if (draw + margins[i] < lowLimit * floored[i]) continue;
      if (draw - margins[i] > highLimit * floored[i]) {
        reached[i] = 1;
        count++;
      } else {
        if (!undecided.has(i)) undecided.set(i, []);
        undecided.get(i)?.push(entrant);
        doubts++;
      }
    }
    // So many mean a stale reference, and keeping more would only fill memory.
    if (doubts > MOST_UNDECIDED && drift.sample > 0) return undefined;
  }
  return { reached, undecided };
}
