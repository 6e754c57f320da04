import { describe, expect, test } from 'vitest';
import { heldBack } from '../support/held-back.ts';
import { noise } from '../support/models.ts';
import { useSharedServer } from '../support/server.ts';

const server = useSharedServer();

describe.each([
  ['a contribution', '/contributions', { models: noise(2, 24, 'late') }, 'contributor', 'reader'],
  ['a withdrawal', '/contributions/1/withdrawal', { reason: 'A mistake' }, 'owner', 'contributor'],
  ['a closing', '/closing', {}, 'owner', 'contributor'],
])('%s that has passed the first check', (_, route, body, needed, lower) => {
  async function begin() {
    const { client, slug, path } = await server.project();
    await client.submit(slug, noise(1));
    const { name, token } = await server.team();
    await client.setMember(slug, name, needed);
    return { client, slug, name, finish: await heldBack(server, { path: path + route, token, body }) };
  }

  test('is appended while the team keeps its role', async () => {
    const { client, slug, finish } = await begin();
    expect((await finish()).status).toBe(201);
    expect((await client.getState(slug)).size).toBe(3);
  });

  test.each([
    ['removed', 'none'],
    ['lowered', lower],
  ])('is refused, and appends nothing, once the role is %s', async (_, left) => {
    const { client, slug, name, finish } = await begin();
    const log = () => Promise.all([client.getCheckpoint(slug), client.getState(slug)]);
    const before = await log();
    await (left === 'none' ? client.removeMember(slug, name) : client.setMember(slug, name, left));
    expect(await finish()).toEqual({
      status: 403,
      text: expect.stringContaining(`needs the role ${needed} in the project; your team has ${left}`),
    });
    expect(await log()).toEqual(before);
    expect((await client.submit(slug, noise(1, 24, 'next'))).index).toBe(2);
  });
});
