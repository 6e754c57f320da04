import { createHash } from 'node:crypto';
import { cosign } from '../../src/log/cosignature.ts';
import { createSigner, formatVerifierKey } from '../../src/log/keys.ts';

/** A witness that signs whatever it is given, at any time in milliseconds. The same `secret` gives the same public key. */
export function witnessNamed(name, secret = name) {
  const signer = createSigner(name, createHash('sha256').update(secret).digest(), 'witness');
  const key = formatVerifierKey(signer.key);
  const line = (checkpoint, ms) => cosign(checkpoint, signer, Math.floor(ms / 1000));
  return {
    name,
    key,
    id: key.split('+')[1],
    line,
    note: (checkpoint, ms) => checkpoint + line(checkpoint, ms),
  };
}
