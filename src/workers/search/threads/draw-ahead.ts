import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { type BootstrapSettings, drawResamples } from '../../../stats/resampling/stationary.ts';
import { claim, STAGES } from './drawing-job.ts';
import { helpers, type Order } from './scoring-helpers.ts';

/** Random numbers, before a thread is worth starting for them: about a twentieth of a second. */
const WORTH_A_THREAD = 3e6;
const PATIENCE_MS = 30_000;

/**
 * Starts drawing on another thread, with settings that are only a guess until the file is read. What it returns
 * gives those resamples if the guess was right, and otherwise draws as ever.
 */
export function drawAhead(guess: BootstrapSettings): typeof drawResamples {
  const [helper] = guess.n * guess.B < WORTH_A_THREAD ? [] : helpers();
  if (!helper) return drawResamples;
  const { port1: inbox, port2: port } = new MessageChannel();
  const job = { settings: guess, stage: new Int32Array(new SharedArrayBuffer(4)), port };
  helper.postMessage({ drawing: job } satisfies Order, [port]);
  return (settings) => {
    // A helper that has not begun need not.
    if (claim(job)) Atomics.store(job.stage, 0, STAGES.ended);
    const isGuessed = (['n', 'B', 'q', 'rng', 'seed'] as const).every(
      (name) => settings[name] === guess[name],
    );
    if (!isGuessed) return drawResamples(settings);
    Atomics.wait(job.stage, 0, STAGES.claimed, PATIENCE_MS);
    return receiveMessageOnPort(inbox)?.message ?? drawResamples(settings);
  };
}
