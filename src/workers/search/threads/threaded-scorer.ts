import { bytesOf } from '../../../ledger/blob.ts';
import { unpackSeries } from '../../../ledger/search/series/series-bytes.ts';
import type { Resamples } from '../../../stats/resampling/stationary.ts';
import { createScorer, type Scorer } from '../../../stats/snooping/scoring/scorer.ts';
import { allocateScores, joinScores, type Scores } from '../../../stats/snooping/scoring/scores.ts';
import type { Series, Study } from '../../../stats/snooping/study/inputs.ts';
import { TILE } from '../../../stats/snooping/sums/sum-kernel.ts';
import { THREADS } from '../../threads.ts';
import { helpers, type Order } from './scoring-helpers.ts';
import { type ScoringJob, scoreTile, scoreUnclaimed } from './scoring-job.ts';

/** Blocks summed, over all models, before threads are worth starting: about a tenth of a second. */
const WORTH_THREADS = 3e8;
const JOB_BYTES = 2 ** 25;
const PATIENCE_MS = 10_000;

const sharedBytes = (bytes: number) => new SharedArrayBuffer(bytes);

/** The scorer that the helpers have been sent. */
let lent: Scorer | undefined;

function tell(order: Order): void {
  for (const helper of helpers()) helper.postMessage(order);
}

/**
 * A scorer for the command line that uses every core. It blocks its caller, which works alongside the helpers;
 * so one that starts late or dies costs time, and never a result.
 */
export function createThreadedScorer(study: Study, resamples: Resamples): Scorer {
  const own = createScorer(study, resamples);
  let work = 0;
  let staging = new Uint8Array(sharedBytes(0));

  function inSharedMemory(series: Series[]): Series[] {
    if (series.every(({ buffer }) => buffer instanceof SharedArrayBuffer)) return series;
    const size = series[0].byteLength;
    if (staging.length < size * series.length) staging = new Uint8Array(sharedBytes(size * series.length));
    for (const [k, values] of series.entries()) staging.set(bytesOf(values), k * size);
    return unpackSeries({ input: study.input, n: resamples.n }, staging.subarray(0, size * series.length));
  }

  function together(series: Series[]): Scores[] {
    const doubles = (count: number) => new Float64Array(sharedBytes(8 * count));
    const job: ScoringJob = {
      series: inSharedMemory(series),
      scores: study.measures.map(() =>
        allocateScores(
          { models: series.length, B: resamples.B, calibrated: study.calibrationFactor !== undefined },
          doubles,
        ),
      ),
      next: new Int32Array(sharedBytes(4)),
      done: new Int32Array(sharedBytes(4 * Math.ceil(series.length / TILE))),
    };
    tell({ scoring: job });
    scoreUnclaimed(job, own);
    for (let tile = 0; tile < job.done.length; tile++) {
      if (Atomics.wait(job.done, tile, 0, PATIENCE_MS) === 'timed-out') scoreTile(job, tile, own);
    }
    return job.scores;
  }

  return {
    score(series) {
      work += (series.length * resamples.blocks.length) / 2;
      if (work < WORTH_THREADS || series.length <= TILE) return own.score(series);
      if (lent !== own) tell({ scorer: { study, resamples } });
      lent = own;
      const step = TILE * Math.max(THREADS, Math.floor(JOB_BYTES / (TILE * series[0].byteLength)));
      const parts: Scores[][] = [];
      for (let k = 0; k < series.length; k += step) parts.push(together(series.slice(k, k + step)));
      return study.measures.map((_, m) => joinScores(parts.map((part) => part[m])));
    },
  };
}
