import { STATUS_CODES } from 'node:http';
import type { Problem } from '../api/common.ts';
import { RuleError } from '../ledger/rules.ts';
import { Refusal, type RefusalKind } from '../service/refusal.ts';
import { InputError } from '../stats/errors.ts';

const STATUS: Record<RefusalKind, number> = {
  malformed: 400,
  unauthenticated: 401,
  forbidden: 403,
  'not-found': 404,
  conflict: 409,
  'too-large': 413,
  unavailable: 503,
};

export function problem(status: number, detail: string): Problem {
  return { type: 'about:blank', title: STATUS_CODES[status] ?? 'Error', status, detail };
}

/** Only errors that were written for the sender reach it; any other is the server's own fault. */
export function problemFor(error: unknown): Problem {
  if (error instanceof Refusal) return problem(STATUS[error.kind], error.message);
  if (error instanceof RuleError) return problem(409, error.message);
  if (error instanceof InputError) return problem(422, error.message);
  if (error instanceof Error && error.name === 'AbortError')
    return problem(408, 'the client left before the answer');
  return problem(500, 'the server failed; a write may be repeated safely with the same Idempotency-Key');
}

export function problemResponse(body: Problem): Response {
  const headers = new Headers({ 'content-type': 'application/problem+json' });
  if (body.status === 401) headers.set('www-authenticate', 'Bearer');
  return new Response(JSON.stringify(body), { status: body.status, headers });
}

/** The innermost error alone, because the ones around it quote a query's parameters. */
export function loggable(error: unknown): { message: string; stack?: string } {
  if (!(error instanceof Error)) return { message: String(error) };
  return error.cause ? loggable(error.cause) : { message: error.message, stack: error.stack };
}
