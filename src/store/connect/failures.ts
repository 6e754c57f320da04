/** The SQLSTATE behind a failed query, such as 23505 for a duplicate key, on either driver. */
export function sqlState(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  // System errors have a `code` too (EPIPE even has five letters), but only the database's have a severity.
  if ('severity' in error && 'code' in error && typeof error.code === 'string') return error.code;
  return sqlState(error.cause);
}

/** No primary could be found, or it did not answer in time. */
export class Outage extends Error {
  override name = 'Outage';
}

/** Lost connections, deadlocks, a full disk, a shutdown, an I/O error, a read-only standby and a timed-out transaction. */
const PASSING_STATES = /^(08|40|53|57|58|25006|25P03)/;
const LOST_CONNECTION =
  /^(CONNECT(ION)?_|E(CONN|PIPE|TIMEDOUT|HOSTUNREACH|NETUNREACH|NOTFOUND|AI_AGAIN|NOSPC))/;

/** Whether a failure is the storage's, and may pass, rather than a fault in the query. */
export function isOutage(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  if (error instanceof Outage) return true;
  if (PASSING_STATES.test(sqlState(error) ?? '')) return true;
  return ('code' in error && LOST_CONNECTION.test(String(error.code))) || isOutage(error.cause);
}

const UNTRUSTED = /SELF_SIGNED|UNABLE_TO_(GET_ISSUER|VERIFY)/;

/** The innermost message alone: the errors around it carry queries and connection details. */
export function reasonFor(error: unknown): string {
  if (error instanceof AggregateError) return error.errors.map(reasonFor).join('; ');
  if (!(error instanceof Error)) return String(error);
  const code = 'code' in error ? String(error.code) : '';
  if (UNTRUSTED.test(code)) {
    return `its TLS certificate is not trusted (${error.message}). Name its authority's file with sslrootcert in DATABASE_URL.`;
  }
  if (code.includes('CERT')) return `its TLS certificate is refused (${error.message})`;
  return error.cause instanceof Error ? reasonFor(error.cause) : error.message;
}

/** Stops waiting for the database. The work itself goes on, so the caller must end it if that matters. */
export function answerWithin<T>(seconds: number, work: PromiseLike<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => reject(new Outage(`it did not answer within ${seconds} s`));
    // If it was this process that stalled, the answer is waiting in a socket, and is read first.
    const timer = setTimeout(() => setImmediate(giveUp), seconds * 1000);
    work.then(resolve, reject).then(() => clearTimeout(timer));
  });
}
