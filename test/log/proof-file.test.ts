import { expect, test } from 'vitest';
import { signCheckpoint } from '../../src/log/checkpoint.ts';
import { formatProofFile, parseProofFile } from '../../src/log/proof-file.ts';
import { auditPath } from './rfc6962.ts';
import { base64, entries, expectRefusal, headAt, signer } from './support.ts';

const proof = auditPath(6, entries(7));
const checkpoint = signCheckpoint(headAt(7), signer);
const file = { index: 6, proof, checkpoint };
const [first, second] = proof.map(base64);
const text = `c2sp.org/tlog-proof@v1\nindex 6\n${first}\n${second}\n\n${checkpoint}`;

test('the layout is header, extra data, index, hashes, an empty line and the checkpoint', () => {
  expect(formatProofFile(file)).toBe(text);
  expect(formatProofFile({ ...file, extra: Uint8Array.of(65) })).toBe(
    text.replace('index', 'extra QQ==\nindex'),
  );
});

test.each([
  ['no extra data', file],
  ['extra data', { ...file, extra: Uint8Array.of(0, 10, 10, 255) }],
  ['empty extra data', { ...file, extra: new Uint8Array() }],
  ['no hashes', { index: 0, proof: [], checkpoint: signCheckpoint(headAt(1), signer) }],
])('a file with %s reads back unchanged', (_, original) => {
  expect(parseProofFile(formatProofFile(original))).toStrictEqual(original);
});

test.each([
  ['another version', text.replace('@v1', '@v10'), /must start with/],
  ['a byte order mark', `\ufeff${text}`, /byte order mark/],
  ['carriage returns', text.replaceAll('\n', '\r\n'), /carriage return/],
  ['no index', text.replace('index 6\n', ''), /no index line/],
  ['a leading zero', text.replace('index 6', 'index 06'), /decimal/],
  ['two indices', text.replace('index 6', 'index 6\nindex 5'), /Hash 1 .* base64/],
  ['extra data after the index', text.replace('index 6', 'index 6\nextra QQ=='), /Hash 1 .* base64/],
  ['unpadded extra data', text.replace('index', 'extra QQ\nindex'), /extra data .* base64/],
  ['a cut hash', text.replace(second, second.slice(4)), /Hash 2 .* 32 bytes/],
  ['no empty line', text.replaceAll('\n\n', '\n'), /no empty line/],
  ['no checkpoint', text.replace(checkpoint, ''), /note/],
  ['a trimmed end', text.trimEnd(), /end in a newline/],
])('a file with %s is refused', (_, bad, cause) => expectRefusal(() => parseProofFile(bad), cause));
