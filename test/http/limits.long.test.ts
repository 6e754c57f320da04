import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { LedgerClient } from '../../sdk/index.ts';
import { spawnServer } from '../support/command.ts';
import { freshHome } from '../support/database.ts';
import { ADMIN } from '../support/server.ts';
import { begin } from '../support/upload.ts';

test('under a memory cap, each limit is refused by name, and a team is held to its rate', async () => {
  const home = await freshHome();
  const { url, stop, pid } = await spawnServer(home, {
    env: { LEDGER_ADMIN_TOKEN: ADMIN, LEDGER_TEAM_RATE: '4', NODE_OPTIONS: '--max-old-space-size=200' },
  });
  onTestFinished(() => stop().then(home.drop));
  const admin = new LedgerClient({ url, token: ADMIN });
  const [{ token }, other] = [await admin.createTeam('a'), await admin.createTeam('b')];
  const headers = { authorization: `Bearer ${token}` };
  const post = async (path, body) =>
    (
      await fetch(`${url}/v1/${path}`, {
        method: 'POST',
        headers,
        body: body instanceof Uint8Array ? body : JSON.stringify(body),
      })
    ).json();
  const project = (fields) => ['projects', { slug: 'p', title: 'P', input: 'performance', ...fields }];
  const peak = () =>
    process.platform === 'linux'
      ? Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024
      : 0;
  await post(...project({ T: 8, B: 2000 }));
  const before = peak();

  const npy = (shape) =>
    Buffer.from(
      `\x93NUMPY\x01\x00\x76\x00${`{'descr': '<f8', 'fortran_order': False, 'shape': (${shape}), }`.padEnd(117)}\n`,
      'latin1',
    );
  const empties = (count) => ({ models: Array(count).fill({ name: 'm', values: [] }) });
  for (const [[path, body], detail] of [
    [project({ T: 7 }), /from 8 to 1,000,000/],
    [project({ T: 2 ** 50, benchmark: 0 }), /from 8 to 1,000,000/],
    [project({ T: 8, B: 1e9 }), /from 100 to 100,000/],
    [project({ T: 1e6, B: 301 }), /n·B is/],
    [project({ T: 1e6, B: 300, q: 1 }), /n·B·q is/],
    [['projects/p/contributions', empties(100_001)], /too many/],
    [['projects/p/contributions', empties(50_001)], /limit at B = 2000 is 50000/],
    [['projects/p/contributions', { models: [{ name: 'm', values: Array(8).fill(2e50) }] }], /1e\+50/],
    [['projects/p/contributions', npy('1000000, 100000')], /at most|cut short/],
  ]) {
    expect(await post(path, body)).toMatchObject({ status: 422, detail: expect.stringMatching(detail) });
  }
  const declared = begin(`${url}/v1/projects/p/contributions`, { ...headers, 'content-length': 2 ** 28 + 1 });
  expect((await declared.answer).statusCode).toBe(413);
  expect(peak() - before).toBeLessThan(150);

  // These two cannot be known in advance, so up to the limit is held before they are refused.
  const megabyte = Buffer.alloc(2 ** 20, 32);
  expect(
    (await post('projects/p/contributions', Buffer.concat(Array(2000).fill(gzipSync(megabyte))))).detail,
  ).toContain('Once decompressed');
  const endless = begin(`${url}/v1/projects/p/contributions`, headers);
  for (let k = 0; k < 258; k++) endless.sending.write(megabyte);
  expect((await endless.answer).statusCode).toBe(413);
  expect(peak() - before).toBeLessThan(800);

  const asks = await Promise.all(Array.from({ length: 100 }, () => fetch(`${url}/v1/me`, { headers })));
  expect(asks.filter((reply) => reply.status === 429).length).toBeGreaterThan(10);
  expect((await new LedgerClient({ url, token: other.token, retries: 0 }).getState('p')).size).toBe(1);
});
