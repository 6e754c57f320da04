import { InputError, LimitError } from '../../errors.ts';
import { remedy } from '../../notices.ts';
import { quote } from '../../wording.ts';
import { tableError } from '../remedies.ts';
import { startsWith } from './sniff.ts';

/** Text of fewer bytes fits into one string in any encoding. */
const SURELY_FITS = 2 ** 27;
const STEP = 2 ** 20;

export interface DecodedText {
  text: string;
  encoding: string;
}

export function decodeText(bytes: Uint8Array, declared?: string): DecodedText {
  const known = markedEncoding(bytes) ?? declared;
  const decoded = known ? decode(bytes, known) : (decode(bytes, 'utf-8') ?? decodeAsWestern(bytes));
  if (!decoded) throw new InputError(`The file is not valid ${known} text. It may be damaged or cut short.`);
  if (decoded.text.includes('\0')) {
    throw new InputError('The file holds binary data, not a table in CSV, JSON or .npy.');
  }
  return decoded;
}

/** Whether a file that starts with these bytes is read as UTF-8, provided that it is valid. */
export function isTakenForUtf8(start: Uint8Array, declared?: string): boolean {
  return decoderFor(markedEncoding(start) ?? declared ?? 'utf-8').encoding === 'utf-8';
}

/**
 * Western European text has an accented letter here and there. A run of them means another alphabet, and
 * Ã or Â means damaged UTF-8; either would put a garbled name in the log.
 */
function decodeAsWestern(bytes: Uint8Array): DecodedText | undefined {
  const decoded = decode(bytes, 'windows-1252');
  const garbled = decoded && /\P{ASCII}{3}|[ÂÃ]\P{ASCII}/u.exec(decoded.text);
  if (!garbled || decoded.text.includes('\0')) return decoded;
  const line = lineAt(decoded.text, garbled.index);
  throw tableError(
    'unknown-encoding',
    `The text at line ${line} is neither UTF-8 nor Western European. Save the file as UTF-8.`,
    remedy('encoding', 'names another encoding, such as windows-1251 or shift_jis'),
  );
}

function markedEncoding(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, '\xef\xbb\xbf')) return 'utf-8';
  // Without a byte-order mark, UTF-16 shows in the zero half of each Latin letter.
  if (startsWith(bytes, '\xff\xfe') || (bytes[0] > 0 && bytes[1] === 0 && bytes[3] === 0)) return 'utf-16le';
  if (startsWith(bytes, '\xfe\xff') || (bytes[0] === 0 && bytes[1] > 0 && bytes[2] === 0)) return 'utf-16be';
  return undefined;
}

function decode(bytes: Uint8Array, label: string): DecodedText | undefined {
  const decoder = decoderFor(label);
  try {
    // Some releases of Node take a short cut through Latin-1 for windows-1252, except when streaming.
    const stream = decoder.encoding === 'windows-1252';
    return { text: decoder.decode(bytes, { stream }), encoding: decoder.encoding };
  } catch {
    // A decoder fails alike on a wrong byte and on more text than a string holds.
    if (bytes.length < SURELY_FITS || !isValid(bytes, label)) return undefined;
    throw new LimitError(
      'The file holds too much text to read at once. Save the table as CSV in UTF-8, as Parquet or as .npy.',
    );
  }
}

function isValid(bytes: Uint8Array, label: string): boolean {
  const decoder = decoderFor(label);
  try {
    for (let at = 0; at < bytes.length; at += STEP)
      decoder.decode(bytes.subarray(at, at + STEP), { stream: true });
    decoder.decode();
    return true;
  } catch {
    return false;
  }
}

function decoderFor(label: string): TextDecoder {
  try {
    return new TextDecoder(label, { fatal: true });
  } catch {
    throw new InputError(
      `Option encoding is ${quote(label)}, which is not known. Try a name like windows-1250.`,
    );
  }
}

export function countBetween(text: string, character: string, start: number, end: number): number {
  const part = text.slice(start, end);
  let count = 0;
  for (let at = part.indexOf(character); at >= 0; at = part.indexOf(character, at + 1)) count++;
  return count;
}

/** The line, counted from 1, on which a position falls. */
export function lineAt(text: string, position: number): number {
  return 1 + countBetween(text, '\n', 0, position);
}
