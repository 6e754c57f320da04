import { sqlState } from './connect/failures.ts';

/** What a statement is told when an earlier one of its transaction has failed. */
const ABORTED = '25P02';

/**
 * Waits for steps of one transaction whose order does not matter, and which so share a round trip.
 * Unlike `Promise.all` it leaves none running when one fails, and it throws the cause and not its consequences.
 */
export async function together<const Steps extends readonly Promise<unknown>[]>(
  steps: Steps,
): Promise<{ -readonly [K in keyof Steps]: Awaited<Steps[K]> }> {
  const errors = (await Promise.allSettled(steps)).flatMap((step) =>
    step.status === 'rejected' ? [step.reason] : [],
  );
  if (errors.length > 0) throw errors.find((error) => sqlState(error) !== ABORTED) ?? errors[0];
  return Promise.all(steps);
}
