import { STATUS_CODES } from 'node:http';
import type { Context } from 'hono';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import type { Problem } from '../api/common.ts';
import { codeOfStatus, InputError, REFUSALS, Refusal, RuleError } from '../errors.ts';
import { type Audience, type Notice, notice, render } from '../notices.ts';
import { isOutage } from '../store/connect/index.ts';

const MAY_HAVE_LANDED =
  'a write may have landed all the same, and may be repeated safely with the same Idempotency-Key';

export function problem(status: number, cause: string | Notice, audience?: Audience): Problem {
  const said = typeof cause === 'string' ? notice(codeOfStatus(status), cause) : cause;
  return {
    type: 'about:blank',
    title: STATUS_CODES[status] ?? 'Error',
    status,
    detail: render(said, audience),
    ...said,
  };
}

/** Only errors that were written for the sender reach it; any other is the server's own fault. */
export function problemFor(error: unknown, audience?: Audience): Problem {
  if (error instanceof Refusal) return problem(REFUSALS[error.kind], error.notice, audience);
  if (error instanceof RuleError) return problem(409, error.notice, audience);
  if (error instanceof InputError) return problem(422, error.notice, audience);
  if (error instanceof Error && error.name === 'AbortError')
    return problem(408, 'the client left before the answer');
  if (isOutage(error))
    return problem(503, `the database cannot be reached or the disk cannot be written; ${MAY_HAVE_LANDED}`);
  return problem(500, `the server failed; ${MAY_HAVE_LANDED}`);
}

/** Even a full queue can strike after the commit, while the reply is being made. */
export function problemForWrite(error: unknown): Problem {
  const found = problemFor(error);
  if (found.status !== 503 || found.detail.includes('Idempotency-Key')) return found;
  return problem(503, `${found.detail}; ${MAY_HAVE_LANDED}`);
}

export function headersFor(status: number, error?: unknown): Record<string, string> {
  if (status === 401) return { 'www-authenticate': 'Bearer' };
  if (status !== 429 && status !== 503) return {};
  return { 'retry-after': String((error instanceof Refusal && error.retryAfter) || 1) };
}

export function problemResponse(c: Context, body: Problem, error?: unknown): Response {
  const headers = { 'content-type': 'application/problem+json', ...headersFor(body.status, error) };
  return c.body(JSON.stringify(body), body.status as ContentfulStatusCode, headers);
}

export function wrongMethod(c: Context, methods: readonly string[]): Response {
  const allowed = methods.flatMap((method) => (method === 'get' ? ['GET', 'HEAD'] : method.toUpperCase()));
  c.header('allow', allowed.join(', '));
  return problemResponse(c, problem(405, `this path takes ${allowed.join(', ')}, not ${c.req.method}`));
}

/** The innermost error alone, because the ones around it quote a query's parameters. */
export function loggable(error: unknown): { message: string; stack?: string } {
  if (!(error instanceof Error)) return { message: String(error) };
  return error.cause ? loggable(error.cause) : { message: error.message, stack: error.stack };
}
