import type { Hash } from 'node:crypto';
import { concat } from '../log/bytes.ts';
import { Refusal } from '../service/refusal.ts';

function tooLarge(limit: number): Refusal {
  return new Refusal('too-large', `the body is over this route's limit of ${limit / 2 ** 20} MB`);
}

/** Reads a body, counting and hashing it as it arrives, so that an oversized one is never held. */
export async function readBody(request: Request, limit: number, hash?: Hash): Promise<Uint8Array> {
  const declared = Number(request.headers.get('content-length') ?? Number.NaN);
  if (declared > limit) throw tooLarge(limit);
  // With the length known, chunks go straight to their place and are never held twice.
  const whole = Number.isInteger(declared) && declared >= 0 ? new Uint8Array(declared) : undefined;
  const chunks: Uint8Array[] = [];
  let length = 0;
  try {
    for await (const chunk of request.body?.values({ preventCancel: true }) ?? []) {
      if (length + chunk.length > limit) throw tooLarge(limit);
      if (whole) whole.set(chunk, length);
      else chunks.push(chunk);
      length += chunk.length;
      hash?.update(chunk);
    }
  } catch (error) {
    throw error instanceof Refusal
      ? error
      : new Refusal('malformed', `the body broke off after ${length} bytes`);
  }
  if (whole && length < declared)
    throw new Refusal('malformed', `the body has ${length} of its ${declared} bytes`);
  return whole ?? concat(chunks);
}
