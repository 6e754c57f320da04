import { Worker } from 'node:worker_threads';
import type { Resamples } from '../../../stats/resampling/stationary.ts';
import type { Study } from '../../../stats/snooping/study/inputs.ts';
import { THREADS, threadEntry } from '../../threads.ts';
import type { DrawingJob } from './drawing-job.ts';
import type { ScoringJob } from './scoring-job.ts';

/** A helper scores with the last scorer that it was sent. */
export type Order =
  { drawing: DrawingJob } | { scorer: { study: Study; resamples: Resamples } } | { scoring: ScoringJob };

let started: Worker[] | undefined;

/** A thread for each other core. They are started once, and last as long as the process. */
export function helpers(): Worker[] {
  started ??= Array.from({ length: THREADS - 1 }, () => {
    const { url, ...startup } = threadEntry('search/threads/scoring-thread');
    const helper = new Worker(url, startup);
    // A helper that fails claims no more work, and the calling thread does its share.
    helper.on('error', () => {}).unref();
    return helper;
  });
  return started;
}
