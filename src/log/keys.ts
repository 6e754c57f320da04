// Ed25519 keys in the text forms of C2SP signed-note and Go's sumdb/note.
// No error here quotes its input: a secret may have been pasted in the wrong place.
import { ed25519 } from '@noble/curves/ed25519.js';
import { VerificationError } from '../errors.ts';
import { concat, fromBase64, sha256, toBase64, toHex, utf8 } from './bytes.ts';
import { native } from './native.ts';

/** A key's type byte says what it signs, so that a log's signature is never taken for a witness's. */
const TYPE_BYTES = { log: 1, witness: 4 } as const;
export type KeyUse = keyof typeof TYPE_BYTES;

export interface VerifierKey {
  use: KeyUse;
  name: string;
  /** Selects the key among a note's signatures. Too short for a fingerprint: pin the whole key. */
  id: Uint8Array;
  publicKey: Uint8Array;
}

export interface SignerKey {
  name: string;
  seed: Uint8Array;
  publicKey: Uint8Array;
}

export interface Signer {
  key: VerifierKey;
  sign(message: Uint8Array): Uint8Array;
}

export const KEY_ID_BYTES = 4;
const KEY_BYTES = 32;
const SIGNER_PREFIX = 'PRIVATE+KEY+';

export function verifierKey(name: string, publicKey: Uint8Array, use: KeyUse = 'log'): VerifierKey {
  checkKeyName(name, 'The key name');
  checkKeyLength(publicKey, 'The public key');
  const id = sha256(concat([utf8(`${name}\n`), withType(use, publicKey)])).slice(0, KEY_ID_BYTES);
  return { use, name, id, publicKey };
}

export function formatVerifierKey(key: VerifierKey): string {
  return joinKey(key, key.publicKey);
}

export function parseVerifierKey(text: string, use: KeyUse = 'log'): VerifierKey {
  if (text.startsWith(SIGNER_PREFIX)) {
    throw new VerificationError('This is a secret signing key, not a verifier key.');
  }
  const { name, id, material } = splitKey(
    text,
    use,
    use === 'log' ? 'The verifier key' : "The witness's key",
  );
  const key = verifierKey(name, material, use);
  checkKeyId(id, key);
  return key;
}

export function formatSignerKey(
  { name, seed }: Pick<SignerKey, 'name' | 'seed'>,
  use: KeyUse = 'log',
): string {
  return SIGNER_PREFIX + joinKey(createSigner(name, seed, use).key, seed);
}

export function parseSignerKey(text: string, use: KeyUse = 'log'): SignerKey {
  if (!text.startsWith(SIGNER_PREFIX)) {
    throw new VerificationError(`The signing key must start with ${SIGNER_PREFIX}.`);
  }
  const { name, id, material: seed } = splitKey(text.slice(SIGNER_PREFIX.length), use, 'The signing key');
  const { key } = createSigner(name, seed, use);
  checkKeyId(id, key);
  return { name, seed, publicKey: key.publicKey };
}

export function createSigner(name: string, seed: Uint8Array, use: KeyUse = 'log'): Signer {
  checkKeyLength(seed, 'The seed');
  // A private copy: the caller may wipe its own, and logging the signer shows no secret.
  const secret = Uint8Array.from(seed);
  return {
    key: verifierKey(name, ed25519.getPublicKey(secret), use),
    sign: (message) => ed25519.sign(message, secret),
  };
}

const nativeKeys = new Map<string, ReturnType<NonNullable<typeof native>['createPublicKey']>>();

/** Throws, as the portable verifier would, for a key that is not a point or whose signatures anyone could make. */
function nativeKey(publicKey: Uint8Array) {
  const x = toBase64(publicKey);
  let key = nativeKeys.get(x);
  if (!key) {
    if (!native || ed25519.Point.fromBytes(publicKey, false).isSmallOrder())
      throw new VerificationError('The key is weak.');
    key = native.createPublicKey({ format: 'jwk', key: { kty: 'OKP', crv: 'Ed25519', x } });
    if (nativeKeys.size >= 100) nativeKeys.clear();
    nativeKeys.set(x, key);
  }
  return key;
}

/** Follows RFC 8032. The library's default rules (ZIP 215) accept signatures that other verifiers refuse. */
export function isSignedBy(key: VerifierKey, message: Uint8Array, signature: Uint8Array): boolean {
  try {
    if (native) return native.verify(null, message, nativeKey(key.publicKey), signature);
    return ed25519.verify(signature, message, key.publicKey, { zip215: false });
  } catch {
    return false;
  }
}

export function checkKeyName(name: string, what: string): void {
  // Not `\s`, which misses U+0085 and matches U+FEFF.
  if (name === '' || /[\p{White_Space}+]/u.test(name) || !isNoteText(name)) {
    throw new VerificationError(
      `${what} must be non-empty text without white space, control characters or "+".`,
    );
  }
}

/** A note holds nothing below U+0020 but newlines, and no lone surrogate, which has no UTF-8 form. */
export function isNoteText(text: string): boolean {
  return !/[^\n -\u{10ffff}]|\p{Surrogate}/u.test(text);
}

function withType(use: KeyUse, material: Uint8Array): Uint8Array {
  return Uint8Array.of(TYPE_BYTES[use], ...material);
}

function joinKey({ use, name, id }: VerifierKey, material: Uint8Array): string {
  return `${name}+${toHex(id)}+${toBase64(withType(use, material))}`;
}

function splitKey(
  text: string,
  use: KeyUse,
  what: string,
): { name: string; id: string; material: Uint8Array } {
  // Only the first two plus signs separate fields: base64 may contain more.
  const [name, id, ...base64] = text.split('+');
  if (base64.length === 0 || !/^[0-9a-f]{8}$/.test(id)) {
    throw new VerificationError(
      `${what} must hold a name, 8 lowercase hex digits and base64, joined by "+".`,
    );
  }
  const typed = fromBase64(base64.join('+'), `${what}'s last part`);
  const other = use === 'log' ? 'witness' : 'log';
  if (typed[0] === TYPE_BYTES[other])
    throw new VerificationError(`${what} is of the type that a ${other} has, not a ${use}.`);
  if (typed[0] !== TYPE_BYTES[use]) throw new VerificationError(`${what} is not an Ed25519 key.`);
  return { name, id, material: typed.slice(1) };
}

function checkKeyLength(material: Uint8Array, what: string): void {
  if (material.length !== KEY_BYTES) {
    throw new VerificationError(`${what} must be ${KEY_BYTES} bytes long, not ${material.length}.`);
  }
}

function checkKeyId(statedId: string, key: VerifierKey): void {
  if (statedId !== toHex(key.id)) throw new VerificationError('The key id does not match the name and key.');
}
