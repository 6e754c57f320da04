import { beforeAll, describe, expect, test } from 'vitest';
import { RollbackError, VerificationError } from '../../sdk/index.ts';
import { digestOf } from '../../src/ledger/blob.ts';
import { formatVerifierKey } from '../../src/log/keys.ts';
import { generateSigningKey, loadIdentity } from '../../src/service/write/signing-key.ts';
import { entryLines, exportOf, forge, verifyFiles, withLines } from '../support/exports.ts';
import { seededUniform } from '../support/random.ts';
import { useSharedServer } from '../support/server.ts';
import { tellStory } from '../support/story.ts';

const server = useSharedServer();
let project;
let files;
let signer;

beforeAll(async () => {
  project = await tellStory(server);
  files = await exportOf(project.client, project.slug);
  signer = server.ledger.identity.signerFor(project.slug);
});

test("an honest export gives the server's states, and says what rests on trust", async () => {
  const audit = await verifyFiles(files);
  expect(audit).toMatchObject({ size: 9, closed: true, keyPinned: false, rescored: 9 });
  expect(audit.onTrust.map(({ entry, status }) => [entry, status])).toEqual([
    [3, 'sealed'],
    [7, 'imported'],
  ]);
  for (const state of audit.states)
    expect(state).toEqual(await project.client.getState(project.slug, { measure: state.measure }));
  expect((await verifyFiles(files, { key: project.created.key })).keyPinned).toBe(true);
});

describe('a changed byte fails', () => {
  const flipped = (path, at, mask) => {
    const bytes = Buffer.from(files.get(path));
    bytes[at] ^= mask;
    return new Map(files).set(path, bytes);
  };

  test.each(['key', 'checkpoint'])('anywhere in %s', async (path) => {
    for (let at = 0; at < files.get(path).length; at++) {
      for (const mask of [1, 0x20])
        await expect(verifyFiles(flipped(path, at, mask))).rejects.toThrow(VerificationError);
    }
  });

  test.each([
    ['leaves', 60],
    ['entries.jsonl', 30],
    ['blobs/', 1],
  ])('at the ends of %s, and at random', async (prefix, tries) => {
    const uniform = seededUniform(prefix);
    const paths = [...files.keys()].filter((path) => path.startsWith(prefix));
    expect(paths).not.toEqual([]);
    for (const path of paths) {
      const { length } = files.get(path);
      for (const at of [
        0,
        length - 1,
        ...Array.from({ length: tries }, () => Math.floor(uniform() * length)),
      ]) {
        await expect(verifyFiles(flipped(path, at, 1 << Math.floor(uniform() * 8)))).rejects.toThrow(
          VerificationError,
        );
      }
    }
  });
});

test('a missing file fails, whichever it is', async () => {
  for (const path of files.keys()) {
    await expect(verifyFiles(new Map([...files].filter(([other]) => other !== path)))).rejects.toThrow(
      `${path} is missing`,
    );
  }
});

test.each([
  ['a dropped entry', (lines) => lines.toSpliced(5, 1), 5],
  ['a dropped last entry', (lines) => lines.slice(0, -1), 8],
  ['a repeated entry', (lines) => lines.toSpliced(2, 0, lines[1]), 2],
  ['a repeated last entry', (lines) => [...lines, lines[8]], 9],
  ['two entries swapped', (lines) => lines.with(2, lines[3]).with(3, lines[2]), 2],
  ['an edited entry', (lines) => lines.with(6, lines[6].replace('early', 'late!')), 6],
])('%s fails, and the first bad entry is named', async (_, change, index) => {
  await expect(verifyFiles(withLines(files, change(entryLines(files))))).rejects.toMatchObject({
    name: 'BadEntryError',
    index,
  });
});

describe('a correctly signed log fails with', () => {
  /** Stores a changed copy of a blob, and gives its digest. */
  const swap = (forged, digest, change) => {
    const bytes = Buffer.from(forged.get(`blobs/${digest}`));
    change(bytes);
    forged.set(`blobs/${digestOf(bytes)}`, bytes);
    return digestOf(bytes);
  };
  const renumber = (entries) => {
    for (const [index, entry] of entries.entries()) entry.index = index;
  };

  test('false logarithms, in format 1', async () => {
    const { client, slug } = await tellStory(server, { ledgerFormat: 1 });
    const forged = forge(
      await exportOf(client, slug),
      server.ledger.identity.signerFor(slug),
      ([{ definition }], f) => {
        definition.data.logShort = swap(f, definition.data.logShort, (b) => b.writeDoubleLE(0.5));
      },
    );
    await expect(verifyFiles(forged)).rejects.toThrow('entry 0: logShort');
  });

  test('nothing, when nothing is changed', async () => {
    expect((await verifyFiles(forge(files, signer, () => {}))).size).toBe(9);
  });

  test.each([
    ['a wrong p-value in its last state', (e) => e[8].state.measures.mean.counted.exceedances--, 8, /state/],
    ['a wrong state in the middle', (e) => e[3].state.measures.sharpe.counted.models++, 3, /state/],
    [
      'a withdrawal hidden from includingWithdrawn',
      (e) => (e[6].state.measures.mean.includingWithdrawn = e[6].state.measures.mean.counted),
      6,
      /state/,
    ],
    [
      'a sealed summary passed off as verified',
      (e) => (e[2].state.measures.mean.verifiedOnly = e[2].state.measures.mean.counted),
      2,
      /state/,
    ],
    [
      'a summary that its series do not give',
      (e) => (e[1].summaries.mean.V *= 2),
      1,
      /do not give the summary/,
    ],
    [
      'other series',
      (e, f) =>
        (e[1].disclosed.series[0].sha256 = swap(f, e[1].disclosed.series[0].sha256, (b) => b.fill(1, 0, 6))),
      1,
      /do not give the summary/,
    ],
    [
      'a position of 2',
      (e, f) =>
        (e[1].disclosed.series[0].sha256 = swap(f, e[1].disclosed.series[0].sha256, (b) => b.fill(2, 0, 1))),
      1,
      /row 1/,
    ],
    ['a reveal with the wrong salt', (e) => (e[4].salts = ['0'.repeat(64)]), 4, /does not open/],
    ['a reveal by another team', (e) => (e[4].team = 'stranger'), 4, /may reveal/],
    ['resamples that the seed does not give', (e) => (e[0].definition.seed = 'luckier'), 0, /resamples/],
    ['its calibration denied', (e) => (e[0].definition.calibrated = false), 1, /do not give the summary/],
    ['a cost that was not paid', (e) => (e[0].definition.cost = 0.01), 1, /do not give the summary/],
    [
      'an entry of another format',
      (e) => Object.assign(e[1], { format: 1, kind: undefined }),
      1,
      /project's format/,
    ],
    ['calibration in format 1', (e) => (e[0].format = 1), 0, /needs a project in format 2/],
    ['a false SPA threshold', (e) => (e[0].definition.spaThreshold = 0.1), 0, /spaThreshold/],
    ['a sealed entry where sealing is forbidden', (e) => (e[0].definition.allowSealed = false), 2, /forbids/],
    ['a contribution dropped and the rest renumbered', (e) => renumber(e.splice(3, 1) && e), 3, /state/],
    ['an entry after the closing', (e) => e.push({ ...e[1], index: 9 }), 9, /closed/],
    ['a second withdrawal', (e) => (e[7] = { ...e[6], index: 7 }), 7, /already withdrawn/],
    ['a format from the future', (e) => (e[1].format = 4), 1, /upgrade to read this/],
  ])('%s', async (_, change, index, message) => {
    await expect(verifyFiles(forge(files, signer, change))).rejects.toMatchObject({
      index,
      message: expect.stringMatching(message),
    });
  });
});

test('a log signed again by a stranger passes only while the key is not pinned', async () => {
  const stranger = loadIdentity(generateSigningKey(server.ledger.identity.name)).signerFor(project.slug);
  const forged = forge(files, stranger, () => {}).set(
    'key',
    Buffer.from(`${formatVerifierKey(stranger.key)}\n`),
  );
  expect((await verifyFiles(forged)).keyPinned).toBe(false);
  await expect(verifyFiles(forged, { key: project.created.key })).rejects.toThrow('not the pinned one');
});

describe('against a checkpoint saved earlier', () => {
  const live = (checkpoint) =>
    server.client('', { trust: { [project.slug]: { checkpoint } } }).getCheckpoint(project.slug);
  const signed = (change) => forge(files, signer, change).get('checkpoint').toString();

  test('a log that grew passes', async () => {
    const checkpoint = await project.client.getCheckpoint(project.slug, { size: 3 });
    expect((await verifyFiles(files, { checkpoint })).size).toBe(9);
    expect(await live(checkpoint)).toBe(files.get('checkpoint').toString());
  });

  test.each([
    ['rolled back', (e) => e.push(e[8])],
    ['forked at the same size', (e) => (e[8].reason = 'Other')],
    ['forked earlier', (e) => e.splice(3, 6, e[4])],
  ])('a log that was %s fails', async (_, change) => {
    await expect(verifyFiles(files, { checkpoint: signed(change) })).rejects.toThrow(RollbackError);
    await expect(live(signed(change))).rejects.toThrow(RollbackError);
  });
});
