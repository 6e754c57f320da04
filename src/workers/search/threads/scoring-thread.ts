import { parentPort } from 'node:worker_threads';
import { createScorer, type Scorer } from '../../../stats/snooping/scoring/scorer.ts';
import { drawUnclaimed } from './drawing-job.ts';
import type { Order } from './scoring-helpers.ts';
import { scoreUnclaimed } from './scoring-job.ts';

let scorer: Scorer | undefined;

parentPort?.on('message', (order: Order) => {
  if ('drawing' in order) drawUnclaimed(order.drawing);
  else if ('scorer' in order) scorer = createScorer(order.scorer.study, order.scorer.resamples);
  else if (scorer) scoreUnclaimed(order.scoring, scorer);
});
