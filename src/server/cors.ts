import type { MiddlewareHandler } from 'hono';
import { cors } from 'hono/cors';
import { CONSISTENCY_HEADER } from '../api/log.ts';

const exposeHeaders = ['Idempotent-Replayed', 'Retry-After', CONSISTENCY_HEADER];
const preflight = cors({ exposeHeaders });

/**
 * The API takes no cookies, so any page may call it; a verifier in a browser needs that.
 * Hono's middleware answers only preflights, because it turns every reply that passes through it into a stream.
 */
export const allowAnyOrigin: MiddlewareHandler = (c, next) => {
  if (c.req.method === 'OPTIONS') return preflight(c, next);
  c.header('Access-Control-Allow-Origin', '*');
  c.header('Access-Control-Expose-Headers', exposeHeaders.join());
  return next();
};
