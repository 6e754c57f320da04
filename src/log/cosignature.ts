// C2SP tlog-cosignature: one more signature line under a checkpoint, by a witness, with the time on its own clock.

import { VerificationError } from '../errors.ts';
import { concat, utf8 } from './bytes.ts';
import { readCheckpoint } from './checkpoint.ts';
import { isSignedBy, type Signer, type VerifierKey } from './keys.ts';
import { type Note, parseNote, signatureLine, signaturesBy } from './note.ts';

const TIME_BYTES = 8;
/** The last second of the year 9999. No later time has an ISO form that every reader takes. */
const LAST_TIME = 253_402_300_799n;

export interface Cosignature {
  /** In seconds since 1970. */
  time: number;
  /** With its newline. A checkpoint's note followed by this is a cosigned checkpoint. */
  line: string;
}

function messageOf(text: string, time: bigint): Uint8Array {
  return utf8(`cosignature/v1\ntime ${time}\n${text}`);
}

/** Gives the line to put under the checkpoint. `time` is in whole seconds. */
export function cosign(checkpoint: string, witness: Signer, time: number): string {
  const stamp = new Uint8Array(TIME_BYTES);
  new DataView(stamp.buffer).setBigUint64(0, BigInt(time));
  const signature = witness.sign(messageOf(parseNote(checkpoint).text, BigInt(time)));
  return signatureLine(witness.key, concat([stamp, signature]));
}

/** Checks each of a witness's lines in turn, and gives null for one that is not valid. */
export function* cosignaturesBy(note: Note, witness: VerifierKey): Generator<Cosignature | null> {
  for (const signed of signaturesBy(note, witness)) {
    const stamp = signed.slice(0, TIME_BYTES);
    const time = stamp.length === TIME_BYTES ? new DataView(stamp.buffer).getBigUint64(0) : undefined;
    const isValid =
      time !== undefined &&
      time <= LAST_TIME &&
      isSignedBy(witness, messageOf(note.text, time), signed.subarray(TIME_BYTES));
    yield isValid ? { time: Number(time), line: signatureLine(witness, signed) } : null;
  }
}

/** A file of cosignatures has a JSON string a line, each a cosigned checkpoint. */
export function cosignatureFileLine(note: string): string {
  return `${JSON.stringify(note)}\n`;
}

/** `where` names the line in a message. */
export function noteInFileLine(line: string, where: string): string {
  try {
    const note: unknown = JSON.parse(line);
    if (typeof note !== 'string') throw new Error('It is not a JSON string.');
    readCheckpoint(note);
    return note;
  } catch (cause) {
    throw new VerificationError(`${where} is not a cosigned checkpoint`, { cause });
  }
}

export function notesInFile(text: string, name: string): string[] {
  return text
    .split('\n')
    .flatMap((line, k) => (line.trim() === '' ? [] : noteInFileLine(line, `line ${k + 1} of ${name}`)));
}
