import { appendFileSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cosignaturesBy } from '../../src/log/cosignature.ts';
import { parseVerifierKey } from '../../src/log/keys.ts';
import { parseNote, signNote } from '../../src/log/note.ts';
import { run, useScratch } from '../support/command.ts';
import { eventually, newWitness, PliableLog, serve, serveLogs, sizesOf } from '../support/witness-runs.ts';

const scratch = useScratch();
const failing = (cause) => ({ status: 1, stderr: expect.stringContaining(cause) });

/** A witness that has cosigned each of these histories of the log `a`. */
async function afterSeeing(...histories) {
  const log = new PliableLog('');
  const url = await serveLogs({ a: log });
  const witness = await newWitness(scratch);
  const show = (history, ...flags) => {
    log.history = history;
    return witness.run(url, 'a', ...flags);
  };
  for (const history of histories) expect(await show(history)).toMatchObject({ status: 0 });
  return { log, url, witness, show };
}

async function checked(witness, log) {
  expect(witness.evidence()).toHaveLength(1);
  return JSON.parse((await run(['verify', witness.evidence()[0], '--key', log.key, '--json'])).stdout);
}

describe('an honest log', () => {
  test("is cosigned with the witness's own clock, and the earliest of each size is kept", async () => {
    const before = Math.floor(Date.now() / 1000);
    const { log, witness } = await afterSeeing('a', 'abc', 'abc', 'abcdefg');
    expect(sizesOf(log.posted)).toEqual([1, 3, 3, 7]);
    expect(witness.signed('a')).toEqual([0, 1, 3].map((k) => log.posted[k]));
    const [{ time }] = cosignaturesBy(parseNote(log.posted[3]), parseVerifierKey(witness.key, 'witness'));
    expect(time).toBeGreaterThanOrEqual(before);
    expect(time).toBeLessThanOrEqual(Date.now() / 1000);
  });

  test('gets the very cosignatures that it failed to take, once it can', async () => {
    const { log, witness, show } = await afterSeeing('a');
    log.interfere = (route) => (route === 'cosignatures' ? [422] : undefined);
    for (const history of ['ab', 'abc'])
      expect(await show(history)).toMatchObject(failing('will be sent again'));
    const kept = witness.signed('a');
    log.interfere = () => undefined;
    await show('abcd');
    await show('abcde');
    expect(sizesOf(log.posted)).toEqual([1, 4, 3, 2, 5]);
    expect(log.posted).toEqual(expect.arrayContaining(kept));
  });

  test('that refuses one cosignature for good still gets those before and after it', async () => {
    const { log, show } = await afterSeeing();
    log.interfere = (route) => (route === 'cosignatures' ? [422] : undefined);
    await show('a');
    await show('ab');
    log.interfere = (_, body) => (body && sizesOf([body])[0] === 2 ? [422] : undefined);
    await show('abc');
    expect(sizesOf(log.posted)).toEqual([3, 1]);
  });

  test.each([
    ['is down', () => [503]],
    ['is down for proofs', (route) => (route.startsWith('consistency') ? [502] : undefined)],
    ['hides the project', () => [404]],
    ["shows a proxy's page", () => [200, '<html>']],
  ])('is not accused when its server %s', async (_, interfere) => {
    const { log, witness, show } = await afterSeeing('abc');
    log.interfere = interfere;
    expect((await show('abcd')).status).toBe(1);
    expect([witness.evidence(), sizesOf(witness.signed('a'))]).toEqual([[], [3]]);
    log.interfere = () => undefined;
    expect((await show('abcd')).status).toBe(0);
  });

  test.each([
    ['checkpoint', (log) => [200, log.checkpointOf('ab')]],
    ['consistency', () => [422]],
  ])('is not accused when a stale replica answers once for its %s', async (asked, stale) => {
    const { log, witness, show } = await afterSeeing('abc');
    const answers = [stale(log)];
    log.interfere = (route) => (route.startsWith(asked) ? answers.pop() : undefined);
    expect((await show('abcd')).status).toBe(0);
    expect([answers, witness.evidence()]).toEqual([[], []]);
  });
});

describe('a fork', () => {
  test.each([
    ['of the same size', 'abcdX'],
    ['that is larger', 'abcdXfg'],
    ['that is smaller', 'aXc'],
  ])('%s is proved, and ends the cosigning', async (_, fork) => {
    const { log, witness, show } = await afterSeeing('ab', 'abcde');
    expect(await show(fork)).toMatchObject(failing('has forked'));
    expect(await checked(witness, log)).toMatchObject({ finding: 'fork', proved: true });
    expect(await show('abcdef')).toMatchObject(failing('forked before'));
    for (const notes of [log.posted, witness.signed('a')]) expect(sizesOf(notes)).toEqual([2, 5]);
  });

  test.each(['a', 'abc', 'abcd'])(
    'is proved although the server still shows the checkpoint of %s',
    async (old) => {
      const { log, witness, show } = await afterSeeing(old);
      log.interfere = (route) => (route.startsWith('checkpoint?') ? [200, log.checkpointOf(old)] : undefined);
      await show('Xbcdefg');
      expect(await checked(witness, log)).toMatchObject({ proved: true, held: old.length, shown: 7 });
    },
  );

  test('that the server will not help to prove is only suspected, and is not signed', async () => {
    const { log, witness, show } = await afterSeeing('abc');
    log.interfere = (route) => (route.includes('?') ? [404] : undefined);
    expect((await show('abXd')).status).toBe(1);
    expect(await checked(witness, log)).toMatchObject({ finding: 'no-proof', proved: false });
    expect(sizesOf(witness.signed('a'))).toEqual([3]);
  });

  test('cannot hide under another slug on another server', async () => {
    const { log, witness } = await afterSeeing('abc');
    log.history = 'abXd';
    expect((await witness.run(await serveLogs({ b: log }), 'b')).status).toBe(1);
    expect(await checked(witness, log)).toMatchObject({ proved: true });
  });

  test('is caught when two slugs show its branches at once', async () => {
    const [a, b] = [new PliableLog('abc'), new PliableLog('abX')];
    b.signer = a.signer;
    const witness = await newWitness(scratch);
    expect((await witness.run(await serveLogs({ a, b }), 'a', 'b')).status).toBe(1);
    expect([...a.posted, ...b.posted]).toHaveLength(1);
    expect(await checked(witness, a)).toMatchObject({ proved: true });
  });
});

test('a smaller log is suspected, and is cosigned again once it has caught up', async () => {
  const { log, witness, show } = await afterSeeing('ab', 'abcde');
  expect(await show('abc')).toMatchObject(failing('stale or was rolled back'));
  expect(await checked(witness, log)).toMatchObject({
    finding: 'rollback',
    proved: false,
    held: 5,
    shown: 3,
  });
  expect((await show('abcdef')).status).toBe(0);
  expect(sizesOf(log.posted)).toEqual([2, 5, 6]);
});

describe('a pinned key', () => {
  test.each([
    ['a new origin under the same slug, on another server', 'a', () => undefined],
    ['a new key for the same origin, under another slug', 'b', (log) => log.signer.key.name],
  ])('refuses %s', async (_, slug, originOf) => {
    const { log, witness } = await afterSeeing('abc');
    const other = new PliableLog('abcd', originOf(log));
    expect((await witness.run(await serveLogs({ [slug]: other }), slug)).status).toBe(1);
    expect(await checked(witness, log)).toMatchObject({ finding: 'other-key', proved: false, held: 3 });
    expect(other.posted).toEqual([]);
  });

  test('comes from --log-key, which cannot replace it', async () => {
    const { log, witness, show } = await afterSeeing();
    const wrong = new PliableLog('', log.signer.key.name).key;
    expect((await show('abc', '--log-key', wrong)).status).toBe(1);
    expect(log.posted).toEqual([]);
    expect((await show('abc', '--log-key', log.key)).status).toBe(0);
    expect(await show('abcd', '--log-key', wrong)).toMatchObject(failing('not the key that is pinned'));
    expect(sizesOf(witness.signed('a'))).toEqual([3]);
  });

  test('is matched to its project by name', async () => {
    const [a, b] = [new PliableLog('a', 'host/a'), new PliableLog('bb', 'host/b')];
    const [url, witness] = [await serveLogs({ a, b }), await newWitness(scratch)];
    expect(await witness.run(url, 'a', 'b', '--log-key', b.key)).toMatchObject(
      failing('one log key for each'),
    );
    expect((await witness.run(url, 'a', 'b', '--log-key', b.key, '--log-key', a.key)).status).toBe(0);
  });
});

test("the witness signs no lines beyond a checkpoint's three, and keeps no stranger's signature", async () => {
  const { log, witness, show } = await afterSeeing();
  const note = log.checkpointOf('a');
  const answer = (text) => (route) => (route === 'checkpoint' ? [200, text] : undefined);
  log.interfere = answer(signNote(`${parseNote(note).text}I agree.\n`, log.signer));
  expect(await show('a')).toMatchObject(failing('more than three lines'));
  log.interfere = answer(`${note}— stranger AAAAAAAAAAAA\n`);
  await show('a');
  expect(witness.signed('a').map((each) => parseNote(each).signatures.length)).toEqual([2]);
});

test('the witness follows no redirect', async () => {
  const { log, url, witness } = await afterSeeing();
  log.history = 'a';
  const front = await serve(({ pathname }) => [302, '', { location: url + pathname }]);
  expect(await witness.run(front, 'a')).toMatchObject(failing('302'));
});

describe('the state folder', () => {
  const edit = (change) => (path) => writeFileSync(path, change(readFileSync(path, 'utf8')));
  test.each([
    ['empty', edit(() => '')],
    ['cut short', edit((text) => text.slice(0, 200))],
    ['changed in its slug', edit((text) => text.replace('"a"', '"b"'))],
    ['missing', (path) => rmSync(path)],
    ['an older copy', (path, older) => writeFileSync(path, older)],
  ])('stops the witness when its state is %s', async (_, damage) => {
    const { log, witness, show } = await afterSeeing('a');
    const path = join(witness.state, 'state.json');
    const older = readFileSync(path);
    await show('ab');
    damage(path, older);
    for (const history of ['aXc', 'abc']) expect(await show(history)).toMatchObject(failing('is damaged'));
    expect(sizesOf(log.posted)).toEqual([1, 2]);
  });

  test('drops a line that a crash cut short', async () => {
    const { witness, show } = await afterSeeing('a');
    appendFileSync(witness.file('a'), '"example.org');
    await show('ab');
    expect(sizesOf(witness.signed('a'))).toEqual([1, 2]);
  });

  test('serves one run at a time, until that one is killed', async () => {
    const { log, url, witness, show } = await afterSeeing('a');
    const follower = witness.spawn(url, ['a', '--follow']);
    await eventually(() => expect(log.posted).toHaveLength(2));
    expect(await show('a')).toMatchObject(failing('Two witnesses cannot share a state folder'));
    await follower.stop('SIGKILL');
    expect((await show('ab')).status).toBe(0);
  });
});

test('a follower goes on with its other logs when one forks and one is silent, and ends with status 1', async () => {
  const [a, b, c] = ['a', 'b', 'c'].map((history) => new PliableLog(history));
  c.interfere = () => new Promise(() => {});
  const witness = await newWitness(scratch);
  const follower = witness.spawn(await serveLogs({ a, b, c }), ['c', 'a', 'b', '--follow']);
  await eventually(() => expect([a.posted.length, b.posted.length]).toEqual([1, 1]));
  a.history = 'X';
  await eventually(() => expect(follower.output).toContain('a: The log has forked'));
  b.history = 'bb';
  await eventually(() => expect(sizesOf(b.posted)).toEqual([1, 2]));
  expect(await follower.stop('SIGTERM')).toBe(1);
  expect(witness.evidence().map((path) => basename(path))).toEqual(['a.fork.json']);
});

test('keygen keeps the secret private, and never overwrites a file', async () => {
  const { keyFile } = await newWitness(scratch);
  const secret = readFileSync(keyFile, 'utf8');
  if (process.platform !== 'win32') expect(statSync(keyFile).mode & 0o777).toBe(0o600);
  expect(await run(['witness', 'keygen', 'other', '--out', keyFile])).toMatchObject(
    failing('exists already'),
  );
  expect(readFileSync(keyFile, 'utf8')).toBe(secret);
});

test('bad arguments are refused by name', async () => {
  const { url, witness } = await afterSeeing();
  const bare = ['witness', 'run', 'a', '--url', url, '--state', witness.state];
  expect(await run(bare)).toMatchObject(failing('either --key-file'));
  expect(await witness.run(url, 'a', '--via', url)).toMatchObject(failing('either --key-file'));
  expect(await run([...bare, '--via', 'nowhere'])).toMatchObject(failing("witness's address must look like"));
  expect(await witness.run(url, '../a')).toMatchObject(failing('the slug ../a'));
  const logKey = scratch('log.key', (await run(['keygen'])).stdout);
  expect(await run([...bare, '--key-file', logKey])).toMatchObject(failing('not a witness'));
});
