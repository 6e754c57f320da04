import { type Audience, type Notice, narrowed, narrowReply, notice, type Remedy, render } from './notices.ts';

/** An error that was written for a user. Its `message` ends with its remedies, spelled as fields of the API. */
export class NoticeError extends Error {
  static readonly code: string = 'failed';
  readonly code: string;
  remedies: Remedy[];

  /** Plain text takes the code of the error's class. */
  constructor(said: string | Notice = '', options?: ErrorOptions) {
    const whole = typeof said === 'string' ? notice(new.target.code, said) : said;
    super(render(whole), options);
    this.code = whole.code;
    this.remedies = whole.remedies;
  }

  /** It is cut from `message`, so that it keeps whatever a handler has put in front. */
  get notice(): Notice {
    const advice = render(notice(this.code, '', ...this.remedies));
    return notice(this.code, this.message.slice(0, this.message.length - advice.length), ...this.remedies);
  }
}

/** Does some work, whose warnings and errors then suggest only what the audience can use. */
export function advised<Result>(audience: Audience, work: () => Result): Result {
  const narrow = (reply: Result) => narrowReply(reply, audience);
  const refuse = (error: unknown): never => {
    if (!(error instanceof NoticeError)) throw error;
    const said = narrowed(error.notice, audience);
    throw Object.assign(error, { message: render(said), remedies: said.remedies });
  };
  try {
    const reply = work();
    return reply instanceof Promise ? (reply.then(narrow, refuse) as Result) : narrow(reply);
  } catch (error) {
    return refuse(error);
  }
}

/** Input that cannot be used. The message names the cause and the place, and is safe to show to its sender. */
export class InputError extends NoticeError {
  static override readonly code: string = 'invalid-input';
  override name = 'InputError';
}

/** Input that is too large. The message names the limit. */
export class LimitError extends InputError {
  static override readonly code: string = 'over-limit';
  override name = 'LimitError';
}

/** Something that claims to come from a log is malformed or does not check out. The message names the cause. */
export class VerificationError extends NoticeError {
  static override readonly code: string = 'not-verified';
  override name = 'VerificationError';
}

/** An action that the log's rules forbid in its present state. */
export class RuleError extends NoticeError {
  static override readonly code: string = 'against-rules';
  override name = 'RuleError';
}

/** Each kind of refusal, which is also its code, with its HTTP status. */
export const REFUSALS = {
  malformed: 400,
  unauthenticated: 401,
  forbidden: 403,
  'not-found': 404,
  conflict: 409,
  'too-large': 413,
  'too-often': 429,
  unavailable: 503,
} as const;
export type RefusalKind = keyof typeof REFUSALS;

/** The code of a problem of which only the status is known. */
export function codeOfStatus(status: number): string {
  const codes = { ...REFUSALS, 'wrong-method': 405, 'timed-out': 408, [InputError.code]: 422 };
  return Object.entries(codes).find(([, each]) => each === status)?.[0] ?? NoticeError.code;
}

/** A request that the service will not carry out. The message is safe to show to its sender. */
export class Refusal extends NoticeError {
  override name = 'Refusal';
  readonly kind: RefusalKind;
  /** Seconds after which trying again may work. */
  readonly retryAfter?: number;

  constructor(kind: RefusalKind, message: string, retryAfter?: number) {
    super(notice(kind, message));
    this.kind = kind;
    this.retryAfter = retryAfter;
  }
}
