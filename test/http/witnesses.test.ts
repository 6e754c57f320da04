import { EventEmitter, once } from 'node:events';
import { describe, expect, test } from 'vitest';
import { everyCosignature } from '../../src/api/witnesses.ts';
import { formatVerifierKey, verifierKey } from '../../src/log/keys.ts';
import { TABLES } from '../../src/store/copy.ts';
import { exportOf, forge, verifyFiles } from '../support/exports.ts';
import {
  createForward,
  deadlineOf,
  HOUR,
  observeInTurn,
  roundsFrom,
  START,
  useClockedServer,
} from '../support/forward.ts';
import { noise } from '../support/models.ts';
import { seededUniform } from '../support/random.ts';
import { witnessNamed } from '../support/witness.ts';

const server = useClockedServer();
const [ann, bob, stranger] = ['ann', 'bob', 'stranger'].map((name) => witnessNamed(`${name}.example`));
const rowCounts = () => Promise.all(TABLES.map((table) => server.ledger.db.$count(table)));

/** Lists the witnesses, and gives the calls that the tests make. Cosignatures are sent with no token. */
async function witnessed(project, ...witnesses) {
  const api = project.client.project(project.slug);
  for (const { key } of witnesses) await api.addWitness(key);
  const checkpoint = async (size = undefined) =>
    (await server.call('GET', `${project.path}/checkpoint${size ? `?size=${size}` : ''}`, project)).text;
  const send = (body) =>
    server.call('POST', `${project.path}/cosignatures`, { body, headers: { 'content-type': 'text/plain' } });
  async function see(witness, ms, size = undefined) {
    expect((await send(witness.note(await checkpoint(size), ms))).status).toBe(201);
  }
  const kept = async () =>
    (await api.cosignatures({ limit: 1000 })).items.map(({ size, time }) => [size, time - START / 1000]);
  const verify = async (options) =>
    verifyFiles(await exportOf(project.client, project.slug), { kind: 'all', ...options });
  return { ...project, api, checkpoint, send, see, kept, verify };
}

async function search(size, settings = {}) {
  const project = await server.project(settings);
  for (let k = 1; k < size; k++) await project.client.submit(project.slug, noise(1, 24, k));
  return project;
}

describe("a project's witnesses", () => {
  test('are at most 32, and a removed one keeps what it signed and adds no more', async () => {
    const project = await witnessed(await search(1), ann, ann);
    await project.see(ann, START);
    for (let k = 1; k < 32; k++) await project.api.addWitness(witnessNamed(`w${k}`).key);
    await expect(project.api.addWitness(bob.key)).rejects.toThrow('lists 32 witnesses');
    expect(await project.api.removeWitness(ann.id)).toEqual({ id: ann.id, name: ann.name, key: ann.key });
    await expect(project.api.removeWitness(ann.id)).rejects.toMatchObject({ status: 404 });
    expect((await project.send(ann.note(await project.checkpoint(), START + 1000))).status).toBe(422);
    expect(await project.kept()).toEqual([[1, 0]]);
    await project.api.addWitness(bob.key);
    expect((await project.api.witnesses()).total).toBe(32);
  });

  test("cannot have a malformed key, a log's, or the server's own", async () => {
    const { api, client, slug } = await witnessed(await search(1));
    const own = verifierKey('independent', server.ledger.identity.signerFor(slug).key.publicKey, 'witness');
    for (const [key, cause] of [
      ['nonsense', 'must hold a name'],
      [ann.key.replace('ann', 'anne'), 'does not match'],
      [await client.getKey(slug), 'that a log has'],
      [formatVerifierKey(own), 'cannot be its own witness'],
    ])
      await expect(api.addWitness(key)).rejects.toMatchObject({
        status: 422,
        message: expect.stringContaining(cause),
      });
    expect(await api.witnesses()).toMatchObject({ items: [], witnessed: null });
  });

  test.each([1, 2, 3])(
    'cosign a closed search of format %i, and change none of its checkpoints',
    async (ledgerFormat) => {
      const closed = await search(2, { ledgerFormat });
      await closed.client.closeProject(closed.slug);
      const project = await witnessed(closed, ann);
      const before = await project.checkpoint();
      await project.see(ann, START, 2);
      expect(await project.checkpoint()).toBe(before);
      expect((await project.verify({ witnesses: [ann.key] })).witnessed).toEqual({
        size: 2,
        text: "The witness ann.example had seen the first 2 of the log's 3 entries by 2030-01-01T00:00:00Z.",
      });
    },
  );
});

describe('a cosignature', () => {
  test('is refused, and stores nothing, unless a listed key signed this log in time', async () => {
    const project = await witnessed(await search(2), ann);
    const other = await witnessed(await search(2), ann);
    const checkpoint = await project.checkpoint();
    const before = await rowCounts();
    for (const [body, cause] of [
      ['', 'not a signed checkpoint'],
      [Uint8Array.of(255, 10), 'UTF-8'],
      [checkpoint, 'no valid cosignature'],
      [stranger.note(checkpoint, START), 'no valid cosignature'],
      [checkpoint + ann.line(await project.checkpoint(1), START), 'no valid cosignature'],
      [ann.note(await other.checkpoint(), START), "not this log's checkpoint"],
      [ann.note(checkpoint.replace('\n2\n', '\n3\n'), START), "not this log's checkpoint"],
      [ann.note(checkpoint, START + 301_000), '301 seconds ahead'],
    ])
      expect((await project.send(body)).json).toMatchObject({
        status: 422,
        detail: expect.stringContaining(cause),
      });
    expect(await rowCounts()).toEqual(before);
    await project.see(ann, START + 300_000);
  });

  test('is stored without the lines beside it', async () => {
    const project = await witnessed(await search(1), ann, bob);
    const checkpoint = await project.checkpoint();
    const forged = bob.line(checkpoint.replace('\n1\n', '\n2\n'), START);
    await project.send(checkpoint + stranger.line(checkpoint, START) + forged + ann.line(checkpoint, START));
    expect((await project.api.cosignatures()).items.map(({ note }) => note)).toEqual([
      ann.note(checkpoint, START),
    ]);
  });

  test('of a private project needs a reader', async () => {
    const project = await witnessed(await search(1, { visibility: 'private' }), ann);
    const note = ann.note(await project.checkpoint(), START);
    expect((await project.send(note)).status).toBe(404);
    expect(await project.api.sendCosignature(note)).toEqual({
      size: 1,
      cosignatures: [{ witness: ann.id, time: START / 1000 }],
    });
  });

  test('in a flood, listed or not, leaves only the earliest of each size and the latest of all', async () => {
    const project = await witnessed(await search(4), ann);
    const checkpoints = await Promise.all([1, 2, 3, 4].map(project.checkpoint));
    const uniform = seededUniform('flood');
    const sent = Array.from({ length: 300 }, () => [
      1 + Math.floor(4 * uniform()),
      -Math.floor(1000 * uniform()),
    ]);
    const before = await rowCounts();
    for (let at = 0; at < sent.length; at += 20)
      await Promise.all(
        sent
          .slice(at, at + 20)
          .flatMap(([size, time]) =>
            [ann, stranger].map((witness) =>
              project.send(witness.note(checkpoints[size - 1], START + 1000 * time)),
            ),
          ),
      );
    const earliest = [1, 2, 3, 4].map((size) => [
      size,
      Math.min(...sent.filter((each) => each[0] === size).map((each) => each[1])),
    ]);
    const [latest] = sent.toSorted((a, b) => b[1] - a[1] || b[0] - a[0]);
    const inOrder = [...earliest, latest].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    expect(await project.kept()).toEqual(inOrder.map(([size, time]) => [size, time + 0]));
    const added = (await rowCounts()).reduce((sum, rows, k) => sum + rows - before[k], 0);
    expect(added).toBe(5);
  });

  test('and an append never wait for each other', async () => {
    const project = await witnessed(await search(1), ann);
    async function whileHeld(queue, name, work) {
      const gate = new EventEmitter();
      const opened = once(gate, 'open');
      void queue.run(name, () => opened);
      await work().finally(() => gate.emit('open'));
    }
    await whileHeld(server.ledger.appends, project.slug, () => project.see(ann, START));
    await whileHeld(server.ledger.loads, `cosignatures ${project.slug}`, () =>
      project.client.submit(project.slug, noise(1)),
    );
    expect([await project.kept(), (await project.api.state()).size]).toEqual([[[1, 0]], 2]);
  });

  test('is not skipped when an earlier row goes between two pages of an export', async () => {
    const rows = Array.from({ length: 2500 }, (_, k) => ({ size: 1 + Math.floor(k / 3), note: `${k}` }));
    const wanted = rows.filter(({ size }) => size <= 800).map(({ note }) => note);
    const notes = [];
    const list = async ({ from, size, limit }) => {
      const all = rows.filter((row) => row.size >= from && row.size <= size);
      rows.shift();
      return { items: all.slice(0, limit), total: all.length, next: all.length > limit ? limit : null };
    };
    for await (const note of everyCosignature(800, list)) notes.push(note);
    expect(notes).toEqual(wanted);
  });
});

describe('verifying with witnesses', () => {
  /** Entries 3 and 4 predict r0, and entry 5 predicts r1. Both rounds are scored by entry 7. */
  async function forwardTest() {
    const project = await createForward(server, { rounds: 3, entrants: ['a'] });
    for (const period of ['r0', 'r0', 'r1'])
      await project.write('predictions', { period, predictions: { a: [1] } });
    await observeInTurn(server, project, [1, 2]);
    await server.clock.set(START + 100 * HOUR);
    return witnessed(project, ann, bob);
  }
  const both = [ann.key, bob.key];

  test('in time, they vouch for every prediction, and the server says the same', async () => {
    const project = await forwardTest();
    await project.see(ann, deadlineOf(0), 6);
    await project.see(bob, START, 5);
    await project.see(bob, deadlineOf(1), 8);
    const { witnessed } = await project.verify({ witnesses: both, within: 0 });
    expect(witnessed).toEqual({
      size: 6,
      lateness: 0,
      text: "Both witnesses had seen the first 6 of the log's 8 entries by 2030-01-01T02:00:00Z. They saw all 2 scored predictions, and the schedule, before their deadlines.",
    });
    expect((await project.api.witnesses()).witnessed).toEqual(witnessed);
  });

  test('the prediction that counts decides, by the K-th earliest witness', async () => {
    const project = await forwardTest();
    await project.see(ann, START, 4);
    await project.see(ann, deadlineOf(0) + 7000, 6);
    await project.see(bob, deadlineOf(0) + 600_000, 8);
    expect((await project.verify({ witnesses: both, quorum: 1 })).witnessed).toMatchObject({
      size: 8,
      lateness: 7,
    });
    const { witnessed } = await project.verify({ witnesses: [ann.key], within: 7 });
    expect(witnessed.text).toContain(
      'Entry 4, a prediction for "r0", was the latest: it was witnessed 7 seconds after',
    );
    expect((await project.api.witnesses()).items.find(({ id }) => id === ann.id).witnessed).toEqual(
      witnessed,
    );
    expect((await project.verify({ witnesses: both })).witnessed).toMatchObject({ size: 6, lateness: 600 });
    await expect(project.verify({ witnesses: both, within: 599 })).rejects.toThrow(
      'not witnessed within 599 seconds',
    );
  });

  test('a prediction that was never witnessed has no lateness, and a witness can supply what the export lacks', async () => {
    const project = await forwardTest();
    await project.see(ann, START, 5);
    const options = { witnesses: [ann.key] };
    expect((await project.verify(options)).witnessed).toMatchObject({ size: 5, lateness: null });
    await expect(project.verify({ ...options, within: 1e9 })).rejects.toThrow(
      'Entry 5, a prediction for "r1", was never',
    );
    const elsewhere = await witnessed(await search(1));
    const cosignatures = [
      ann.note(await project.checkpoint(6), START),
      ann.note(await elsewhere.checkpoint(), START),
    ];
    expect((await project.verify({ ...options, cosignatures, within: 0 })).witnessed).toMatchObject({
      size: 6,
      lateness: 0,
    });
  });

  test.each([
    ['drops', []],
    ['puts off', roundsFrom(5, 1)],
  ])('a schedule that %s a round must be seen before the old deadline', async (_, rounds) => {
    const project = await witnessed(await createForward(server, { rounds: 2 }), ann);
    await project.see(ann, START);
    await project.write('schedule', { rounds, replace: true });
    await server.clock.pass(0);
    await project.see(ann, deadlineOf(0) + 60_000);
    expect((await project.verify({ witnesses: [ann.key] })).witnessed).toMatchObject({
      lateness: 60,
      text: expect.stringContaining('Entry 2, a schedule,'),
    });
  });

  test('only the keys that are given count, and each public key once', async () => {
    const alias = witnessNamed('alias.example', ann.name);
    const project = await witnessed(await search(2), ann, alias);
    await project.see(ann, START, 1);
    await project.see(alias, START, 2);
    expect((await project.verify({})).witnessed).toBeUndefined();
    await expect(project.verify({ witnesses: [bob.key] })).rejects.toThrow(
      'No entry has been seen by the witness bob.example',
    );
    expect((await project.verify({ witnesses: [ann.key, alias.key] })).witnessed.size).toBe(2);
    await expect(project.verify({ witnesses: [ann.key, alias.key], quorum: 2 })).rejects.toThrow(
      'only 1 distinct key',
    );
    await expect(project.verify({ witnesses: [ann.key, alias.key, bob.key], quorum: 2 })).rejects.toThrow(
      'No entry has been seen',
    );
    await expect(project.verify({ witnesses: [ann.key], within: 0 })).rejects.toThrow(
      'only a forward test has deadlines',
    );
    await expect(project.verify({ quorum: 1 })).rejects.toThrow('needs the key of a witness');
  });

  test('a bad signature, or a root that the log never had, fails; a longer log is reported', async () => {
    const project = await forwardTest();
    await project.see(ann, START, 6);
    const files = await exportOf(project.client, project.slug);
    const verify = (exported, ...cosignatures) =>
      verifyFiles(exported, { kind: 'all', witnesses: [ann.key], cosignatures });
    const misplaced = (await project.checkpoint(7)) + ann.line(await project.checkpoint(6), START);
    await expect(verify(files, misplaced)).rejects.toThrow(
      'of size 7 by the witness ann.example is not valid',
    );

    const signer = server.ledger.identity.signerFor(project.slug);
    const rewritten = forge(files, signer, (entries) => Object.assign(entries[2], { note: 'Added later' }));
    await expect(verifyFiles(rewritten, { kind: 'all' })).resolves.toMatchObject({ size: 8 });
    await expect(verify(rewritten)).rejects.toThrow('signed a root of size 6 that this log never had');

    const shortened = forge(files, signer, (entries) => entries.pop());
    const { witnessed } = await verify(shortened, ann.note(await project.checkpoint(), START));
    expect(witnessed).toMatchObject({
      size: 6,
      text: expect.stringContaining('has seen 8 entries of this log'),
    });
  });
});
