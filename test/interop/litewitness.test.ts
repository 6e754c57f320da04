// A witness that others wrote: litewitness, of filippo.io/torchwood. .ci/litewitness installs it and runs this file.

import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { formatVerifierKey, verifierKey } from '../../src/log/keys.ts';
import { run, useScratch } from '../support/command.ts';
import { createForward, observeInTurn, periodOf, useClockedServer } from '../support/forward.ts';
import { unique } from '../support/server.ts';
import { eventually, newWitness, PliableLog, serveLogs, sizesOf } from '../support/witness-runs.ts';

const NAME = 'litewitness.example';
const scratch = useScratch();
const server = useClockedServer();
const db = scratch('litewitness.db');
const stops = [];
let [via, key] = ['', ''];

const exec = (program, args, env = {}) =>
  execFileSync(program, args, { env: { ...process.env, ...env }, stdio: 'pipe' }).toString();

function start(program, args) {
  const child = spawn(program, args, { stdio: 'ignore' });
  const exited = once(child, 'close');
  stops.push(() => child.kill() && exited);
}

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

beforeAll(async () => {
  const [secret, agent] = [scratch('ssh-key'), scratch('agent')];
  exec('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-C', NAME, '-f', secret]);
  const fingerprint = exec('ssh-keygen', ['-l', '-f', secret]).split(' ')[1];
  start('ssh-agent', ['-D', '-a', agent]);
  await eventually(() => exec('ssh-add', [secret], { SSH_AUTH_SOCK: agent }));
  // An Ed25519 key in SSH's form ends with its 32 bytes.
  const publicKey = Buffer.from(readFileSync(`${secret}.pub`, 'utf8').split(' ')[1], 'base64').subarray(-32);
  key = formatVerifierKey(verifierKey(NAME, publicKey, 'witness'));
  const address = `127.0.0.1:${await freePort()}`;
  start('litewitness', [
    '-db',
    db,
    '-name',
    NAME,
    '-key',
    fingerprint,
    '-ssh-agent',
    agent,
    '-listen',
    address,
  ]);
  via = `http://${address}`;
  await eventually(() => fetch(via));
});

afterAll(async () => {
  for (const stop of stops.reverse()) await stop();
});

function register(logKey) {
  const log = ['-db', db, '-origin', logKey.split('+')[0]];
  exec('witnessctl', ['add-log', ...log]);
  exec('witnessctl', ['add-key', ...log, '-key', logKey]);
}

test('litewitness writes its verifier key as we do', async () => {
  expect(await (await fetch(via)).text()).toContain(key);
});

test('litewitness accepts our checkpoints and proofs, and its cosignatures verify here', async () => {
  const project = await createForward(server, { rounds: 2, entrants: ['a'] });
  const { slug } = project;
  const logKey = await project.client.getKey(slug);
  await project.client.project(slug).addWitness(key);
  const relay = await newWitness(scratch, via);
  expect(await relay.run(server.url, slug)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`add ${logKey}`),
  });
  register(logKey);
  for (const round of [0, 1]) {
    expect((await relay.run(server.url, slug)).status).toBe(0);
    await project.write('predictions', { period: periodOf(round), predictions: { a: [1] } });
  }
  // A second relay has to learn litewitness's size from a 409, and the first then finds it unchanged.
  for (const each of [await newWitness(scratch, via), relay])
    expect((await each.run(server.url, slug)).status).toBe(0);
  await observeInTurn(server, project, [1, 2]);
  expect((await relay.run(server.url, slug)).status).toBe(0);
  expect(sizesOf(relay.signed(slug))).toEqual([3, 4, 5, 7]);

  const folder = scratch(unique('export'));
  await run(['export', slug, '--out', folder, '--url', server.url]);
  const { stdout } = await run(['verify', folder, '--witness', key, '--json']);
  expect(JSON.parse(stdout).witnessed.size).toBe(7);
});

test.each([
  ['a smaller log', 'ab', 'holds 3 entries'],
  ['another root', 'abX', 'another root at size 3'],
  ['a larger fork', 'abXde', 'another root at size 3'],
])('litewitness refuses %s that a new relay cannot know to be wrong', async (_, history, claim) => {
  const log = new PliableLog('abc');
  const url = await serveLogs({ a: log });
  register(log.key);
  expect((await (await newWitness(scratch, via)).run(url, 'a')).status).toBe(0);
  log.history = history;
  const relay = await newWitness(scratch, via);
  expect((await relay.run(url, 'a')).status).toBe(1);
  expect(sizesOf(log.posted)).toEqual([3]);
  expect((await run(['verify', relay.evidence()[0], '--key', log.key])).stdout).toContain(claim);
});

test("torchwood's own verifier accepts our witness's cosignature, and no altered one", async () => {
  const log = new PliableLog('abc');
  const witness = await newWitness(scratch);
  await witness.run(await serveLogs({ a: log }), 'a');
  const [note] = log.posted;
  const open = (text) => exec('open-cosigned', [witness.key, text]);
  expect(open(note)).toBe(`${witness.key.split('+')[0]}\n`);
  expect(() => open(note.replace('\n3\n', '\n4\n'))).toThrow('invalid signature');
});
