import type { Problem } from '../src/api/common.ts';
import { codeOfStatus, NoticeError, VerificationError } from '../src/errors.ts';

/** The server answered, and the answer was no. */
export class ApiError extends NoticeError {
  override name = 'ApiError';
  readonly status: number;
  readonly problem: Problem;

  constructor(problem: Problem) {
    // An older server sends only `detail`.
    const { code = codeOfStatus(problem.status), message = problem.detail, remedies = [] } = problem;
    super({ code, message, remedies });
    this.status = problem.status;
    this.problem = problem;
  }
}

/** 400, 413 or 422: the request itself is at fault, and nothing changed. */
export class InvalidRequestError extends ApiError {
  override name = 'InvalidRequestError';
}

/** 401 or 403. */
export class AccessError extends ApiError {
  override name = 'AccessError';
}

/** 404, which is also what a private project says to outsiders. */
export class NotFoundError extends ApiError {
  override name = 'NotFoundError';
}

/** 409: the name is taken, the project is closed, or the like. */
export class ConflictError extends ApiError {
  override name = 'ConflictError';
}

/** A write was redirected, usually by a proxy, and the client did not follow. In a browser the status is 0. */
export class RedirectError extends ApiError {
  override name = 'RedirectError';
}

/** No answer came. A write may or may not have landed; making the same submission again is safe. */
export class ConnectionError extends NoticeError {
  static override readonly code: string = 'no-answer';
  override name = 'ConnectionError';
}

/** The server's log is shorter than, or differs from, one that it signed before. The two notes are the evidence. */
export class RollbackError extends VerificationError {
  static override readonly code: string = 'rolled-back';
  override name = 'RollbackError';
  readonly checkpoints: readonly [earlier: string, later: string];

  constructor(message: string, checkpoints: readonly [earlier: string, later: string]) {
    super(message);
    this.checkpoints = checkpoints;
  }
}

const BY_STATUS: Record<number, typeof ApiError> = {
  400: InvalidRequestError,
  401: AccessError,
  403: AccessError,
  404: NotFoundError,
  409: ConflictError,
  413: InvalidRequestError,
  422: InvalidRequestError,
};

export function errorFor(problem: Problem): ApiError {
  return new (BY_STATUS[problem.status] ?? ApiError)(problem);
}
