import { createHash, createPublicKey, verify } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { signCheckpoint } from '../../src/log/checkpoint.ts';
import { cosignaturesBy } from '../../src/log/cosignature.ts';
import { createSigner, parseVerifierKey } from '../../src/log/keys.ts';
import { parseNote } from '../../src/log/note.ts';
import { Sightings } from '../../src/log/sightings.ts';
import { witnessNamed } from '../support/witness.ts';

const checkpoint = signCheckpoint(
  { size: 3, root: new Uint8Array(32).fill(7) },
  createSigner('example.org/log', new Uint8Array(32)),
);
const witness = witnessNamed('witness.example');
const found = (note) => [...cosignaturesBy(parseNote(note), parseVerifierKey(witness.key, 'witness'))];

test('a key and a cosignature have the bytes that C2SP gives them', () => {
  const [name, id, ...rest] = witness.key.split('+');
  const typed = Buffer.from(rest.join('+'), 'base64');
  expect([typed[0], id]).toEqual([
    4,
    createHash('sha256').update(`${name}\n`).update(typed).digest('hex').slice(0, 8),
  ]);

  const [mark, signer, base64] = witness.line(checkpoint, 1_700_000_000_999).trimEnd().split(' ');
  const payload = Buffer.from(base64, 'base64');
  expect([mark, signer, payload.toString('hex', 0, 4), payload.readBigUInt64BE(4)]).toEqual([
    '—',
    name,
    id,
    1_700_000_000n,
  ]);
  const key = createPublicKey({
    format: 'jwk',
    key: { kty: 'OKP', crv: 'Ed25519', x: typed.toString('base64url', 1) },
  });
  const message = `cosignature/v1\ntime 1700000000\n${checkpoint.split('\n\n')[0]}\n`;
  expect(verify(null, Buffer.from(message), key, payload.subarray(12))).toBe(true);
});

test('a change to any byte of the time or the signature, or to the checkpoint, spoils it', () => {
  const line = witness.line(checkpoint, 5000);
  expect(found(checkpoint + line)).toEqual([{ time: 5, line }]);
  const payload = Buffer.from(line.split(' ')[2], 'base64');
  const withPayload = (bytes) => `${checkpoint}— ${witness.name} ${Buffer.from(bytes).toString('base64')}\n`;
  for (let at = 4; at < payload.length; at++)
    expect(found(withPayload(payload.map((byte, k) => (k === at ? byte ^ 1 : byte))))).toEqual([null]);
  expect(found(withPayload(payload.subarray(0, 9)))).toEqual([null]);
  expect(found(checkpoint.replace('\n3\n', '\n4\n') + line)).toEqual([null]);
});

test('lines of other keys are passed over, however long', () => {
  const postQuantum = `— ${witness.name} ${Buffer.alloc(2432, 1).toString('base64')}\n`;
  expect(found(checkpoint + postQuantum + witness.line(checkpoint, 5000))).toMatchObject([{ time: 5 }]);
});

test("a log's key and a witness's cannot stand in for each other", () => {
  expect(() => parseVerifierKey(witness.key)).toThrow('that a witness has, not a log');
});

test('an entry was seen at the earliest time among the larger sizes', () => {
  const sighting = fc.record({ size: fc.integer({ min: 1, max: 9 }), time: fc.nat(50) });
  fc.assert(
    fc.property(fc.array(sighting), fc.nat(10), (all, entry) => {
      const times = all.filter(({ size }) => size > entry).map(({ time }) => time);
      expect(new Sightings(all).timeOf(entry)).toBe(Math.min(...times));
    }),
  );
});
