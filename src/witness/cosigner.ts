import { cosign } from '../log/cosignature.ts';
import type { Signer } from '../log/keys.ts';
import type { ServedLog, SignedHead } from './served-log.ts';

/** A checkpoint that has been checked, and is on disk. */
export interface Accepted {
  head: SignedHead;
  /** The one that was accepted before it. */
  held?: SignedHead;
  served: ServedLog;
}

/** Gives the signature lines to put under the checkpoint. */
export type Cosigner = (accepted: Accepted) => Promise<string>;

export function cosignWith(signer: Signer): Cosigner {
  return async ({ head }) => cosign(head.note, signer, Math.floor(Date.now() / 1000));
}
