import { describe, expect, test } from 'vitest';
import { parseNote } from '../../src/log/note.ts';
import { run, useScratch } from '../support/command.ts';
import { newWitness, PliableLog, serveLogs } from '../support/witness-runs.ts';

const scratch = useScratch();
const NODE_OPTIONS = `--import ${new URL('stop-at.mjs', import.meta.url)}`;

/** After cosigning `before`, a witness is shown `history` and stopped at one step. */
async function stopped(FAULT, step, before, history) {
  const log = new PliableLog(before);
  const url = await serveLogs({ a: log });
  const witness = await newWitness(scratch);
  if (before) expect((await witness.run(url, 'a')).status).toBe(0);
  log.history = history;
  const child = witness.spawn(url, ['a'], { NODE_OPTIONS, FAULT, STOP_AT: step });
  const ending = await child.exited;
  const steps = [...child.output.matchAll(/^step (\w+)$/gm)].map(([, name]) => name);
  const wasStopped = steps.length >= step;
  if (wasStopped) expect(ending).toBe(FAULT === 'kill' ? 'SIGKILL' : 1);
  const show = (next) => {
    log.history = next;
    return witness.run(url, 'a');
  };
  const hasSigned = (each) =>
    [...log.posted, ...witness.signed('a')].some(
      (note) => parseNote(note).text === parseNote(log.checkpointOf(each)).text,
    );
  return { log, witness, steps, wasStopped, show, hasSigned };
}

// A kill leaves the system's cache intact, so only the order of the syncs shows that a power cut is safe too.
test('the state is synced, renamed and its folder synced before a cosignature is written or posted', async () => {
  const replace = ['writeFile', 'sync', 'rename', 'sync'];
  const [opening, keeping] = [
    [...replace, 'sync'],
    ['write', 'datasync'],
  ];
  const { steps } = await stopped('kill', Infinity, 'ab', 'abc');
  expect(steps).toEqual([...opening, ...replace, ...keeping, 'fetch', ...replace]);
});

describe.each(['kill', 'error'])('a witness stopped at each step by a %s', (fault) => {
  test.each([
    ['its first checkpoint', ''],
    ['a later one', 'ab'],
  ])(
    'of %s never signs two logs that disagree',
    async (_, before) => {
      const signed = new Set();
      for (let step = 1; ; step++) {
        const { wasStopped, show, hasSigned } = await stopped(fault, step, before, 'abc');
        if (!wasStopped) break;
        const { stderr } = await show('abXd');
        expect(stderr).not.toContain('damaged');
        signed.add(['abc', 'abXd'].filter(hasSigned).join(' and ') || 'neither');
      }
      expect([...signed]).toEqual(['abXd', 'neither', 'abc']);
    },
    300_000,
  );
});

test('a witness killed at each step goes on with an honest log, and delivers all that it had kept', async () => {
  let step = 1;
  for (; ; step++) {
    const { log, witness, wasStopped, show } = await stopped('kill', step, 'ab', 'abc');
    if (!wasStopped) break;
    const kept = witness.signed('a');
    expect((await show('abcd')).status).toBe(0);
    expect(log.posted).toEqual(expect.arrayContaining(kept));
  }
  expect(step).toBeGreaterThan(10);
}, 300_000);

test('a witness killed at each step of saving evidence has whole evidence after its next run', async () => {
  let step = 1;
  for (; ; step++) {
    const { log, witness, wasStopped, show, hasSigned } = await stopped('kill', step, 'ab', 'aXc');
    if (!wasStopped) break;
    expect([(await show('aXc')).status, hasSigned('aXc')]).toEqual([1, false]);
    expect((await run(['verify', witness.evidence()[0], '--key', log.key])).stdout).toMatch(/^Proved/);
  }
  expect(step).toBeGreaterThan(8);
}, 300_000);
