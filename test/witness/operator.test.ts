// Real servers. A dishonest operator is a second server with the first one's key, or a database whose clock is set back.

import { afterEach, describe, expect, test, vi } from 'vitest';
import { generateSigningKey } from '../../src/service/write/signing-key.ts';
import { run, useScratch } from '../support/command.ts';
import {
  createForward,
  deadlineOf,
  HOUR,
  periodOf,
  roundsFrom,
  START,
  useClockedServer,
} from '../support/forward.ts';
import { unique } from '../support/server.ts';
import { eventually, newWitness, sizesOf } from '../support/witness-runs.ts';

const signingKey = generateSigningKey();
const server = useClockedServer({ signingKey });
const twin = useClockedServer({ signingKey });
const scratch = useScratch();
afterEach(() => vi.useRealTimers());

const as = ({ token }, on = server) => ['--url', on.url, '--token', token];

async function witnessOf(project) {
  const witness = await newWitness(scratch);
  expect((await run(['witness', 'add', project.slug, witness.key, ...as(project)])).status).toBe(0);
  return witness;
}

async function exported(project, on = server) {
  const folder = scratch(unique('export'));
  expect((await run(['export', project.slug, '--out', folder, ...as(project, on)])).status).toBe(0);
  return folder;
}

test('an owner adds, lists and removes a witness, which reads a private project by its token', async () => {
  const project = await server.project({ visibility: 'private' });
  const { slug } = project;
  const witness = await witnessOf(project);
  expect((await witness.run(server.url, slug)).status).toBe(1);
  expect((await witness.run(server.url, slug, '--token', project.token)).status).toBe(0);
  expect((await run(['witness', 'list', slug, ...as(project)])).stdout).toContain(`${witness.key}  1 `);
  expect((await run(['witness', 'remove', slug, witness.key, ...as(project)])).status).toBe(0);
  expect((await run(['witness', 'list', slug, ...as(project)])).stdout).toBe('None.\n');
  expect((await witness.run(server.url, slug, '--token', project.token)).status).toBe(1);
});

test('a follower cosigns each append, outlasts a restart, and stops cleanly', async () => {
  const project = await createForward(server);
  const witness = await witnessOf(project);
  const follower = witness.spawn(server.url, [project.slug, '--follow']);
  const stored = async () =>
    (await project.client.project(project.slug).cosignatures()).items.map((row) => row.size);
  await eventually(async () => expect(await stored()).toEqual([1]));
  const { port } = new URL(server.url);
  await server.running.close();
  await eventually(() => expect(follower.output).toContain('no answer from'));
  await server.start(Number(port));
  await project.write('entrants', { name: 'a' });
  await eventually(async () => expect(await stored()).toEqual([1, 2]));
  expect(await follower.stop('SIGTERM')).toBe(0);
  expect(witness.evidence()).toEqual([]);
});

describe('an operator who shows another log with the real key', () => {
  /** The witness has cosigned a log with the entrants a and b. The twin has the same project with others. */
  async function switchTo(entrants) {
    const name = unique('team');
    const project = await createForward(server, { entrants: ['a', 'b'] }, await server.team(name));
    const other = await createForward(twin, { slug: project.slug, entrants }, await twin.team(name));
    const witness = await witnessOf(project);
    expect((await witness.run(server.url, project.slug)).status).toBe(0);
    expect((await witness.run(twin.url, project.slug)).status).toBe(1);
    expect(sizesOf(witness.signed(project.slug))).toEqual([3]);
    const key = await project.client.getKey(project.slug);
    const [evidence] = witness.evidence();
    const verdict = (await run(['verify', evidence, '--key', key])).stdout;
    return { project, witness, key, evidence, verdict, folder: await exported(other, twin) };
  }

  test('is proved to have forked, by the evidence and by the cosignatures', async () => {
    const { project, witness, verdict, folder } = await switchTo(['a', 'x', 'y']);
    expect(verdict).toMatch(/^Proved against .*two different histories of its first 3 entries/);
    expect((await run(['verify', folder])).status).toBe(0);
    const { status, stderr } = await run([
      'verify',
      folder,
      '--witness',
      witness.key,
      '--cosignatures',
      witness.file(project.slug),
    ]);
    expect([status, stderr]).toEqual([1, expect.stringContaining('root')]);
  });

  test('cannot give an export that extends the evidence of a rollback', async () => {
    const { project, key, evidence, verdict, folder } = await switchTo(['a']);
    expect(verdict).toMatch(/^NOT proof .*showed 2 entries after it had shown 3/);
    const against = async (target) =>
      (await run(['verify', target, '--key', key, '--checkpoint', evidence])).status;
    expect([await against(folder), await against(await exported(project))]).toEqual([1, 0]);
  });
});

describe('an operator who sets the clock back', () => {
  const IN_TIME = deadlineOf(0) - 60_000;
  const LATE = deadlineOf(0) + 600_000;

  /** Each write bears the server's time START, and the witness sees it at the true time that is given. */
  async function story({ schedule, prediction }) {
    const project = await createForward(server, { entrants: ['a'] });
    const witness = await witnessOf(project);
    async function seenAt(now) {
      vi.useFakeTimers({ toFake: ['Date'], now });
      await witness.run(server.url, project.slug);
      vi.useRealTimers();
    }
    await seenAt(START);
    await project.write('schedule', { rounds: roundsFrom(0, 1) });
    await seenAt(schedule);
    if (prediction) {
      await project.write('predictions', { period: periodOf(0), predictions: { a: [1] } });
      await seenAt(prediction);
    }
    await server.clock.set(deadlineOf(0) + HOUR);
    await project.write('outcomes', { outcomes: [{ period: periodOf(0), values: [1] }] });
    await seenAt(deadlineOf(0) + HOUR);
    const verify = ['verify', await exported(project), '--witness', witness.key];
    const { lateness } = JSON.parse((await run([...verify, '--json'])).stdout).witnessed;
    return { lateness, status: (await run([...verify, '--within', 0])).status };
  }

  test.each([
    ['passes if all was in time', { schedule: IN_TIME, prediction: IN_TIME }, { lateness: 0, status: 0 }],
    [
      'is caught back-dating a prediction',
      { schedule: IN_TIME, prediction: LATE },
      { lateness: 600, status: 1 },
    ],
    [
      'is caught back-dating a schedule',
      { schedule: LATE, prediction: undefined },
      { lateness: 600, status: 1 },
    ],
  ])('%s', async (_, times, expected) => {
    expect(await story(times)).toEqual(expected);
  });
});
