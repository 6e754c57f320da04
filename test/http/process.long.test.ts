import { readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { LedgerClient } from '../../sdk/index.ts';
import { spawnServer } from '../support/command.ts';
import { freshHome } from '../support/database.ts';
import { noise } from '../support/models.ts';

test('serve makes its secrets, finishes an upload when told to stop, and keeps everything', async () => {
  const home = await freshHome();
  const first = await spawnServer(home);
  onTestFinished(async () => {
    await first.stop('SIGKILL');
    await home.drop();
  });
  const secrets = [];
  for (const name of ['admin-token', 'signing-key']) {
    expect((await stat(join(home.dataFolder, name))).mode & 0o777).toBe(0o600);
    secrets.push((await readFile(join(home.dataFolder, name), 'utf8')).trim());
  }
  expect((await fetch(`${first.url}/health`)).status).toBe(200);
  const { token } = await new LedgerClient({ url: first.url, token: secrets[0] }).createTeam('a');
  const { key } = await new LedgerClient({ url: first.url, token }).createProject({
    slug: 'p',
    title: 'P',
    input: 'performance',
    T: 24,
  });

  const text = JSON.stringify({ models: noise(2) });
  let stopped;
  async function* halves() {
    yield Buffer.from(text.slice(0, 50));
    await new Promise((resolve) => setTimeout(resolve, 500));
    stopped = first.stop();
    await expect.poll(() => first.lines.join(), { timeout: 20_000 }).toContain('stopping');
    yield Buffer.from(text.slice(50));
  }
  const headers = { authorization: `Bearer ${token}` };
  const reply = await fetch(`${first.url}/v1/projects/p/contributions`, {
    method: 'POST',
    headers,
    body: halves(),
    duplex: 'half',
  });
  const { receipt, state } = await reply.json();
  expect(await stopped).toBe(0);
  for (const line of first.lines) {
    expect(JSON.parse(line)).toHaveProperty('msg');
    for (const secret of [...secrets, token]) expect(line).not.toContain(secret);
  }

  const second = await spawnServer(home);
  onTestFinished(() => second.stop());
  const client = new LedgerClient({ url: second.url, trust: { p: { key, checkpoint: receipt.checkpoint } } });
  expect(await client.getCheckpoint('p')).toBe(receipt.checkpoint);
  expect(await client.getState('p')).toEqual(state);
});
