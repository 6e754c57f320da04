/** Something that claims to come from a log is malformed or does not check out. The message names the cause. */
export class VerificationError extends Error {
  override name = 'VerificationError';
}
