import type { Scorer } from '../../../stats/snooping/scoring/scorer.ts';
import type { Scores } from '../../../stats/snooping/scoring/scores.ts';
import { placeScores } from '../../../stats/snooping/scoring/scores.ts';
import type { Series } from '../../../stats/snooping/study/inputs.ts';
import { TILE } from '../../../stats/snooping/sums/sum-kernel.ts';

/** Series that several threads score together, a tile each at a time. Every array is shared memory. */
export interface ScoringJob {
  series: Series[];
  /** For each measure. */
  scores: Scores[];
  /** The next tile that nobody has claimed. */
  next: Int32Array;
  /** 1 for each tile whose scores are written. */
  done: Int32Array;
}

export function scoreTile(job: ScoringJob, tile: number, scorer: Scorer): void {
  const first = tile * TILE;
  const series = job.series.slice(first, first + TILE);
  for (const [m, scores] of scorer.score(series).entries()) placeScores(scores, job.scores[m], first);
  Atomics.store(job.done, tile, 1);
  Atomics.notify(job.done, tile);
}

export function scoreUnclaimed(job: ScoringJob, scorer: Scorer): void {
  for (let tile = Atomics.add(job.next, 0, 1); tile < job.done.length; tile = Atomics.add(job.next, 0, 1)) {
    scoreTile(job, tile, scorer);
  }
}
