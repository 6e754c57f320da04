import { createHash, type Hash } from 'node:crypto';
import type { HttpBindings } from '@hono/node-server';
import type { Context } from 'hono';
import type { z } from 'zod';
import { InputError, Refusal } from '../errors.ts';
import { digestOf } from '../ledger/blob.ts';
import { conform, parseJson } from '../ledger/json.ts';
import { LIMITS } from '../ledger/limits.ts';
import { utf8 } from '../log/bytes.ts';
import { valuesFromText } from '../requests/fields.ts';
import type { Principal } from '../service/auth/access.ts';
import type { Ledger } from '../service/ledger.ts';
import type { Reader } from '../service/reads/costs.ts';
import type { Attempt } from '../service/write/idempotency.ts';
import { readBody } from './body.ts';

const SMALL_BODY_BYTES = 2 ** 20;

export function bearerToken(c: Context): string | undefined {
  const header = c.req.header('authorization');
  if (header === undefined) return undefined;
  const token = /^Bearer +(\S+)$/i.exec(header)?.[1];
  if (!token) throw new Refusal('unauthenticated', 'the Authorization header must be "Bearer TOKEN"');
  return token;
}

export function parseFields<Schema extends z.ZodObject>(
  schema: Schema,
  texts: Record<string, string[]>,
): z.output<Schema> {
  return conform(schema, valuesFromText(schema, texts));
}

/** A client draws a new boundary each time that it sends a form, so that is no part of the request. */
function hashParts(hash: Hash, form: Buffer, boundary: string): void {
  let start = 0;
  for (let end = form.indexOf(boundary); end >= 0; end = form.indexOf(boundary, start)) {
    hash.update(form.subarray(start, end));
    start = end + boundary.length;
  }
  hash.update(form.subarray(start));
}

/** Reads the body of a write, and recognises it by its idempotency key if it has one. */
export async function readWrite(
  c: Context,
  caller: Principal,
  large: boolean,
): Promise<{ bytes: Uint8Array; attempt?: Attempt }> {
  const limit = large ? LIMITS.bodyBytes : SMALL_BODY_BYTES;
  const key = c.req.header('idempotency-key');
  if (key === undefined) return { bytes: await readBody(c, limit) };
  if (key.length < 1 || key.length > 255)
    throw new InputError('Idempotency-Key: must have 1 to 255 characters');
  const hash = createHash('sha256').update(`${new URL(c.req.url).search}\n`);
  const boundary = /^multipart\/.*boundary="?([^";]+)/i.exec(c.req.header('content-type') ?? '')?.[1];
  const bytes = await readBody(c, limit, boundary ? undefined : hash);
  if (boundary) hashParts(hash, Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), `--${boundary}`);
  const id = digestOf(utf8(JSON.stringify([caller.team, c.req.method, c.req.path, key])));
  return { bytes, attempt: { id, request: hash.digest('hex') } };
}

export function parseBody<Schema extends z.ZodType>(schema: Schema, bytes: Uint8Array): z.output<Schema> {
  const mayBeEmpty = bytes.length === 0 && schema.safeParse({}).success;
  return conform(schema, mayBeEmpty ? {} : parseJson(bytes, 'the body'));
}

/** Behind a proxy, the address that the proxy itself added; earlier ones are the client's own claim. */
export function addressOf(c: Context, { settings }: Ledger): string {
  const forwarded = settings.trustProxy
    ? c.req.header('x-forwarded-for')?.split(',').pop()?.trim()
    : undefined;
  return forwarded || ((c.env as HttpBindings).incoming.socket.remoteAddress ?? '');
}

export function readerOf(c: Context, ledger: Ledger, { team }: Principal): Reader {
  let signal: AbortSignal | undefined;
  return {
    team,
    address: addressOf(c, ledger),
    // Made only when it is wanted, since that slows a small request. The adapter's own signal has text for its reason.
    get signal() {
      if (signal) return signal;
      const left = new AbortController();
      if (c.req.raw.signal.aborted) left.abort();
      c.req.raw.signal.addEventListener('abort', () => left.abort());
      signal = left.signal;
      return signal;
    },
  };
}
