/** The SQLSTATE behind a failed query, such as 23505 for a duplicate key, on either driver. */
export function sqlState(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  // System errors have a `code` too (EPIPE even has five letters), but only the database's have a severity.
  if ('severity' in error && 'code' in error && typeof error.code === 'string') return error.code;
  return sqlState(error.cause);
}
