export const BYTEA_OID = 17;

let digitsOfPairs: Uint32Array | undefined;

/** The four hexadecimal digits of every pair of bytes. */
function tabulateDigits(): Uint32Array {
  const pairs = new Uint16Array(2 ** 16).map((_, pair) => pair);
  return new Uint32Array(new TextEncoder().encode(Buffer.from(pairs.buffer).toString('hex')).buffer);
}

/**
 * Bytes in PostgreSQL's hex format, ready to send. The driver's own way leads through a string, which it copies
 * three times and gives a buffer of three times its length.
 */
export function byteaText(bytes: Uint8Array): Uint8Array {
  digitsOfPairs ??= tabulateDigits();
  const digits = digitsOfPairs;
  const pairs = bytes.length >> 1;
  const source = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  // The first word ends with the prefix, and the last is for an odd byte.
  const text = Buffer.allocUnsafeSlow(4 * (pairs + 2));
  const words = new Uint32Array(text.buffer);
  text.write('\\x', 2);
  for (let i = 0; i < pairs; i++) words[i + 1] = digits[source.getUint16(2 * i, true)];
  if (bytes.length % 2) words[pairs + 1] = digits[bytes[bytes.length - 1]];
  return text.subarray(2, 4 + 2 * bytes.length);
}
