import type { MessagePort } from 'node:worker_threads';
import { type BootstrapSettings, drawResamples } from '../../../stats/resampling/stationary.ts';

/** Resamples that a helper draws while the calling thread reads. */
export interface DrawingJob {
  settings: BootstrapSettings;
  /** Shared memory. */
  stage: Int32Array;
  /** Takes the resamples, if they could be drawn. */
  port: MessagePort;
}

export const STAGES = { unclaimed: 0, claimed: 1, ended: 2 } as const;

/** True for the one thread that is to draw them. */
export function claim({ stage }: Pick<DrawingJob, 'stage'>): boolean {
  return Atomics.compareExchange(stage, 0, STAGES.unclaimed, STAGES.claimed) === STAGES.unclaimed;
}

export function drawUnclaimed(job: DrawingJob): void {
  if (!claim(job)) return;
  try {
    const resamples = drawResamples(job.settings);
    job.port.postMessage(resamples, [resamples.blocks.buffer as ArrayBuffer]);
  } finally {
    Atomics.store(job.stage, 0, STAGES.ended);
    Atomics.notify(job.stage, 0);
  }
}
