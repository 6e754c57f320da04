// C2SP signed-note: a text, an empty line, then one line for each signature.

import { VerificationError } from '../errors.ts';
import { concat, equalBytes, fromBase64, toBase64, toHex, utf8 } from './bytes.ts';
import { checkKeyName, isNoteText, isSignedBy, KEY_ID_BYTES, type Signer, type VerifierKey } from './keys.ts';

interface NoteSignature {
  name: string;
  id: Uint8Array;
  signature: Uint8Array;
}

export interface Note {
  /** What was signed, final newline included. */
  text: string;
  signatures: NoteSignature[];
}

const SIGNATURE_MARK = '\u2014';
/** Go's limit. The format asks for at least 16. */
const MAX_SIGNATURES = 100;

/** `text` must end in a newline. */
export function signNote(text: string, signer: Signer): string {
  checkText(text);
  return `${text}\n${signatureLine(signer.key, signer.sign(utf8(text)))}`;
}

export function signatureLine({ name, id }: VerifierKey, signature: Uint8Array): string {
  return `${SIGNATURE_MARK} ${name} ${toBase64(concat([id, signature]))}\n`;
}

/** The signatures that claim to be this key's, unchecked. */
export function signaturesBy({ signatures }: Note, key: VerifierKey): Uint8Array[] {
  return signatures
    .filter(({ name, id }) => name === key.name && equalBytes(id, key.id))
    .map(({ signature }) => signature);
}

/** Returns the text if `key` signed it. Signatures of other keys, such as a witness's, are passed over. */
export function openNote(note: string, key: VerifierKey): string {
  const parsed = parseNote(note);
  const { text } = parsed;
  const own = signaturesBy(parsed, key);
  const label = `${key.name}+${toHex(key.id)}`;
  if (own.length === 0) throw new VerificationError(`The note has no signature by the key ${label}.`);
  const message = utf8(text);
  if (!own.every((signature) => isSignedBy(key, message, signature))) {
    throw new VerificationError(`The note's signature by the key ${label} is not valid.`);
  }
  return text;
}

/** Checks the layout only, and no signature. */
export function parseNote(note: string): Note {
  checkText(note);
  // The text may have empty lines of its own.
  const split = note.lastIndexOf('\n\n');
  if (split < 0) throw new VerificationError('The note has no empty line before its signatures.');
  const lines = note
    .slice(split + 2)
    .split('\n')
    .slice(0, -1);
  if (lines.length === 0) throw new VerificationError('The note has no signature after its last empty line.');
  if (lines.length > MAX_SIGNATURES) {
    throw new VerificationError(`The note has more than ${MAX_SIGNATURES} signatures.`);
  }
  return {
    text: note.slice(0, split + 1),
    signatures: lines.map((line, i) => parseSignature(line, `Signature ${i + 1} of the note`)),
  };
}

function parseSignature(line: string, what: string): NoteSignature {
  const fields = line.split(' ');
  const [mark, name, base64] = fields;
  if (fields.length !== 3 || mark !== SIGNATURE_MARK) {
    throw new VerificationError(
      `${what} must be an em dash, a key name and base64, with single spaces between.`,
    );
  }
  checkKeyName(name, `${what}: the key name`);
  const payload = fromBase64(base64, what);
  if (payload.length <= KEY_ID_BYTES) throw new VerificationError(`${what} is too short.`);
  return { name, id: payload.subarray(0, KEY_ID_BYTES), signature: payload.subarray(KEY_ID_BYTES) };
}

function checkText(text: string): void {
  if (!isNoteText(text)) {
    throw new VerificationError(
      'The note contains invalid Unicode or a control character, such as a carriage return or a tab.',
    );
  }
  if (!text.endsWith('\n')) throw new VerificationError('The note does not end in a newline.');
}
