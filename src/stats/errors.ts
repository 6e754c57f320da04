/** Input that cannot be used. The message names the cause and the place, and is safe to show to its sender. */
export class InputError extends Error {
  override name = 'InputError';
}

/** Input that is too large. The message names the limit. */
export class LimitError extends InputError {
  override name = 'LimitError';
}
