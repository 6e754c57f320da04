// Each answer that C2SP tlog-witness allows, from a script. test/interop has a real witness.

import { expect, test } from 'vitest';
import { run, useScratch } from '../support/command.ts';
import { eventually, newWitness, PliableLog, serve, serveLogs } from '../support/witness-runs.ts';

const scratch = useScratch();
const LINES = `— one AAAAAAAAAAAA\n— post-quantum ${'A'.repeat(3240)}\n`;
const SIGNED = [200, LINES];
const holds = (size) => [409, `${size}\n`, { 'content-type': 'text/x.tlog.size' }];

async function relay(...answers) {
  const requests = [];
  const via = await serve(({ pathname }, body, { headers }) => {
    requests.push({ pathname, body, token: headers.authorization });
    return answers.shift() ?? [500];
  });
  const log = new PliableLog('abcde');
  const url = await serveLogs({ a: log });
  const witness = await newWitness(scratch, `${via}/prefix/`);
  const olds = () => requests.map(({ body }) => Number(/^old (\d+)\n/.exec(body)[1]));
  return { log, url, witness, requests, olds, once: () => witness.run(url, 'a', '--token', 'secret') };
}

test("the relay learns the witness's size, proves from there, passes every line on, and keeps its token", async () => {
  const { log, witness, requests, once } = await relay(holds(3), SIGNED);
  expect((await once()).status).toBe(0);
  const note = log.checkpointOf('abcde');
  expect(requests).toEqual([
    { pathname: '/prefix/add-checkpoint', body: `old 0\n\n${note}` },
    { pathname: '/prefix/add-checkpoint', body: `old 3\n${log.consistency(3, 5).join('\n')}\n\n${note}` },
  ]);
  expect([log.posted, witness.signed('a')]).toEqual([[note + LINES], [note + LINES]]);
});

test.each([
  ['403', [[403]], "does not know this log's key"],
  ['404', [[404]], 'does not know this log,'],
  ['400 to a first request', [[400, 'malformed']], '400 "malformed"'],
  ['422 to no proof', [[422]], '422'],
  ['429', [[429]], '429'],
  ['500', [[500]], '500'],
  ['an empty 200', [[200]], 'without cosignature lines'],
  ['a page', [[200, '<html>\n']], 'without cosignature lines'],
  ['another note', [[200, `\n${LINES}`]], 'without cosignature lines'],
  ['a size that keeps moving', [1, 2, 3, 4, 1].map(holds), '5 requests in a row'],
])('%s is a failure, and no evidence', async (_, answers, cause) => {
  const { log, witness, once } = await relay(...answers);
  expect(await once()).toMatchObject({ status: 1, stderr: expect.stringContaining(cause) });
  expect([witness.evidence(), log.posted]).toEqual([[], []]);
});

test.each([
  ['400, because it holds a larger size', [[400], holds(9)], [5, 0], 'holds 9 entries'],
  ['409 for the same size', [holds(5)], [5], 'another root at size 5'],
  ['422 for a good proof', [holds(3), [422]], [5, 3], 'another root at size 3'],
])('%s is saved as evidence, and is not tried again', async (_, answers, asked, claim) => {
  const { log, witness, olds, once } = await relay(SIGNED, ...answers);
  await once();
  expect((await once()).status).toBe(1);
  expect(olds()).toEqual([0, ...asked]);
  const { stdout } = await run(['verify', witness.evidence()[0], '--key', log.key]);
  expect(stdout).toMatch(new RegExp(`^NOT proof .*${claim}`));
});

test("a fork that shows on the way to the witness's size is proved", async () => {
  const { log, witness, olds, once } = await relay(holds(3));
  log.interfere = (route) => (route === 'checkpoint?size=3' ? [200, log.checkpointOf('abX')] : undefined);
  expect([(await once()).status, olds()]).toEqual([1, [0]]);
  expect((await run(['verify', witness.evidence()[0], '--key', log.key])).stdout).toMatch(/^Proved/);
});

test('a witness that another relay has just moved ahead is no evidence', async () => {
  const { log, witness, requests, olds, once } = await relay(holds(6), holds(6), SIGNED);
  log.interfere = () => {
    if (requests.length > 0) log.history = 'abcdef';
  };
  expect((await once()).status).toBe(0);
  expect([olds(), witness.evidence()]).toEqual([[0, 5, 6], []]);
});

test("a follower outlasts the witness's outage", async () => {
  const { log, url, witness } = await relay([503], SIGNED);
  const follower = witness.spawn(url, ['a', '--follow']);
  await eventually(() => expect(log.posted).toHaveLength(1));
  expect(await follower.stop('SIGTERM')).toBe(0);
});
