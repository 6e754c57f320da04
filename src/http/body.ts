import type { Hash } from 'node:crypto';
import type { HttpBindings } from '@hono/node-server';
import type { Context } from 'hono';
import { concat } from '../log/bytes.ts';
import type { Lease } from '../service/intake.ts';
import { Refusal } from '../service/refusal.ts';

declare module 'hono' {
  interface ContextVariableMap {
    /** Set for every request, and released when its answer is ready. */
    intake: { lease: Lease; stallSeconds: number };
  }
}

function tooLarge(limit: number): Refusal {
  return new Refusal('too-large', `the body is over this route's limit of ${limit / 2 ** 20} MB`);
}

/** Reads a body, counting and hashing it as it arrives, so that an oversized one is never held. */
export async function readBody(c: Context, limit: number, hash?: Hash): Promise<Uint8Array> {
  const { incoming } = c.env as HttpBindings;
  const { lease, stallSeconds } = c.get('intake');
  const declared = Number(incoming.headers['content-length'] ?? Number.NaN);
  if (declared > limit) throw tooLarge(limit);
  // With the length known, chunks go straight to their place and are never held twice.
  const whole = Number.isInteger(declared) ? new Uint8Array(declared) : undefined;
  const chunks: Uint8Array[] = [];
  let length = 0;
  const stall = setTimeout(() => incoming.destroy(), 1000 * stallSeconds);
  try {
    for await (const chunk of incoming.iterator({ destroyOnReturn: false })) {
      stall.refresh();
      if (length + chunk.length > limit) throw tooLarge(limit);
      lease.take(chunk.length);
      if (whole) whole.set(chunk, length);
      else chunks.push(chunk);
      length += chunk.length;
      hash?.update(chunk);
    }
  } catch (error) {
    throw error instanceof Refusal
      ? error
      : new Refusal('malformed', `the body broke off after ${length} bytes`);
  } finally {
    clearTimeout(stall);
  }
  if (!incoming.complete) throw new Refusal('malformed', `the body broke off after ${length} bytes`);
  return whole ?? concat(chunks);
}
