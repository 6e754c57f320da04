/** An option that may help. `option` is the API's field, and `effect` completes a sentence whose subject is the option. */
export interface Remedy {
  option: string;
  value?: string | number | boolean;
  effect: string;
}

/** A warning or error. Its code is stable, and its message suggests no option, since each caller has its own. */
export interface Notice {
  code: string;
  message: string;
  remedies: Remedy[];
}

export function remedy(option: string, effect: string, value?: Remedy['value']): Remedy {
  return value === undefined ? { option, effect } : { option, value, effect };
}

export function notice(code: string, message: string, ...remedies: Remedy[]): Notice {
  return { code, message, remedies };
}

/** Whom a notice is for: a command, a form, a route or a function. */
export interface Audience {
  /** The options that it takes, by the API's names. All of them by default. */
  accepts?: readonly string[];
  given?: object;
  /** A remedy as the subject of a sentence. By default it is spelled as a field of the API. */
  spell?(remedy: Remedy): string;
}

function asField({ option, value }: Remedy): string {
  return `Setting ${option}${value === undefined ? '' : ` to ${JSON.stringify(value)}`}`;
}

/** Keeps the remedies that an audience can use. One with a value is still of use if its option was given another. */
export function narrowed(said: Notice, { accepts, given = {} }: Audience): Notice {
  const remedies = said.remedies.filter(({ option, value }) => {
    const had = (given as Record<string, unknown>)[option];
    const isGiven = had !== undefined && String(had) === String(value ?? had);
    return !isGiven && (accepts?.includes(option) ?? true);
  });
  return { ...said, remedies };
}

/** The message, and then a sentence for each remedy that the audience can use. */
export function render(said: Notice, audience: Audience = {}): string {
  const { spell = asField } = audience;
  const advice = narrowed(said, audience).remedies.map((each) => ` ${spell(each)} ${each.effect}.`);
  return said.message + advice.join('');
}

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

/** Takes from an error the remedies that an audience cannot use, and returns it. */
export function narrowError(error: unknown, audience: Audience): unknown {
  if (!(error instanceof NoticeError)) return error;
  const said = narrowed(error.notice, audience);
  return Object.assign(error, { message: render(said), remedies: said.remedies });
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
