import { afterEach, expect, test, vi } from 'vitest';
import { run } from '../support/command.ts';
import { noise } from '../support/models.ts';
import { ADMIN, unique, useServer } from '../support/server.ts';

const server = useServer();
afterEach(() => vi.useRealTimers());

async function named({ client, name }, limits = {}) {
  const made = await client.createNamedToken(name, { name: unique('job'), ...limits });
  return { ...made, client: server.client(made.token) };
}

const statusOf = (call) =>
  call.then(
    () => 200,
    ({ status }) => status,
  );

test('a token limited to a project is an outsider in the others, in lists and on pages too', async () => {
  const owner = await server.project({ visibility: 'private' });
  const hidden = await server.project({ visibility: 'private' }, owner);
  const open = await server.project({}, owner);
  const { client, token } = await named(owner, { project: owner.slug });
  expect((await client.submit(owner.slug, noise(1))).index).toBe(1);
  expect(await statusOf(client.closeProject(owner.slug))).toBe(403);
  expect(await statusOf(client.getProject(hidden.slug))).toBe(404);
  expect(await statusOf(client.submit(open.slug, noise(1)))).toBe(403);
  expect(await client.listProjects()).toMatchObject({
    total: 2,
    items: [
      { slug: open.slug, role: null },
      { slug: owner.slug, role: 'contributor' },
    ],
  });

  const headers = { origin: server.url };
  const body = new URLSearchParams({ token });
  const signedIn = await fetch(`${server.url}/sign-in`, {
    method: 'POST',
    body,
    headers,
    redirect: 'manual',
  });
  const cookie = signedIn.headers.get('set-cookie').split(';')[0];
  const visit = (path) => server.call('GET', path, { headers: { cookie } });
  const { text } = await visit('/');
  expect([text.includes(owner.slug), text.includes(hidden.slug)]).toEqual([true, false]);
  expect((await visit(`/projects/${hidden.slug}`)).status).toBe(404);
  expect((await visit('/new')).status).toBe(403);
});

test("a token never has more than its team's role", async () => {
  const { client, slug } = await server.project();
  const guest = await server.team();
  await client.setMember(slug, guest.name, 'contributor');
  expect(await statusOf(named(guest, { project: slug, role: 'owner' }))).toBe(403);
  const wide = await named(guest, { role: 'owner' });
  expect(await statusOf(wide.client.closeProject(slug))).toBe(403);
  await client.setMember(slug, guest.name, 'reader');
  expect(await statusOf(wide.client.submit(slug, noise(1)))).toBe(403);
});

test('only an owner token for all projects creates one', async () => {
  const owner = await server.project();
  const create = async (limits) => statusOf(server.project({}, await named(owner, limits)));
  expect(await create({})).toBe(403);
  expect(await create({ role: 'owner', project: owner.slug })).toBe(403);
  expect(await create({ role: 'owner' })).toBe(200);
});

test('a named token revokes itself, and neither it nor another team manages any other', async () => {
  const team = await server.team();
  const [own, other] = [await named(team, { role: 'owner' }), await named(team)];
  for (const { client } of [own, await server.team()]) {
    const calls = [
      client.createNamedToken(team.name, { name: 'more' }),
      client.listNamedTokens(team.name),
      client.revokeNamedToken(team.name, other.name),
      client.replaceToken(team.name),
      client.revokeToken(team.name),
    ];
    expect(await Promise.all(calls.map(statusOf))).toEqual([403, 403, 403, 403, 403]);
  }
  await own.client.revokeNamedToken(team.name, own.name);
  expect(await statusOf(own.client.whoAmI())).toBe(401);
  expect(await other.client.whoAmI()).toMatchObject({ team: team.name, namedToken: { name: other.name } });
});

test("revoking a named token spares another team's of the same name", async () => {
  const [ours, theirs] = [await server.team(), await server.team()];
  const [ended, kept] = [await named(ours, { name: 'nightly' }), await named(theirs, { name: 'nightly' })];
  await ours.client.revokeNamedToken(ours.name, 'nightly');
  expect([await statusOf(ended.client.whoAmI()), await statusOf(kept.client.whoAmI())]).toEqual([401, 200]);
  expect(await statusOf(ours.client.revokeNamedToken(ours.name, 'nightly'))).toBe(404);
  expect((await theirs.client.listNamedTokens(theirs.name)).items).toMatchObject([{ name: 'nightly' }]);
});

test('an expired token says so, and is listed without its secret', async () => {
  const team = await server.team();
  const { client, token, ...row } = await named(team, { expires: '2999-01-01T01:00:00+01:00' });
  vi.useFakeTimers({ toFake: ['Date'], now: Date.UTC(2999, 0, 1) });
  await expect(client.whoAmI()).rejects.toThrow('expired at 2999-01-01T00:00:00.000Z');
  expect((await server.client(ADMIN).listNamedTokens(team.name)).items).toEqual([row]);
});

test.each(['replaceToken', 'revokeToken'])(
  "%s ends that team's named tokens, and no other's",
  async (end) => {
    const team = await server.team();
    const [ended, kept] = [await named(team), await named(await server.team())];
    await team.client[end](team.name);
    expect([await statusOf(ended.client.whoAmI()), await statusOf(kept.client.whoAmI())]).toEqual([401, 200]);
  },
);

test('a repeated request gets the same token, and bad ones are refused', async () => {
  const { name, token } = await server.team();
  const { slug } = await server.project({ visibility: 'private' });
  const post = (body, headers = {}) =>
    server.call('POST', `/v1/teams/${name}/tokens`, { token, body, headers });
  const first = await post({ name: 'job' }, { 'idempotency-key': 'k' });
  expect((await post({ name: 'job' }, { 'idempotency-key': 'k' })).json).toEqual(first.json);
  expect((await post({ name: 'job' })).status).toBe(409);
  for (const project of [slug, 'absent']) expect((await post({ name: 'a', project })).status).toBe(404);
  for (const expires of ['2001-01-01T00:00:00Z', 'soon', '9999-12-31T23:59:59-12:00'])
    expect((await post({ name: 'a', expires })).status).toBe(422);
});

test('the command line makes, lists and revokes them', async () => {
  const { name, token, slug } = await server.project();
  const command = (line, as = token) => run(line.split(' '), { LEDGER_URL: server.url, LEDGER_TOKEN: as });
  const made = await command(
    `token create ${name} job --project ${slug} --role reader --expires 2999-01-01T00:00:00Z`,
  );
  const secret = made.stdout.trim().split('\n').at(-1);
  expect((await command('whoami', secret)).stdout).toContain(`at most reader in ${slug}, until 2999`);
  expect((await command(`token list ${name}`)).stdout).toMatch(/job.*reader/);
  await command(`token revoke ${name} job`);
  expect((await command('whoami', secret)).stderr).toContain('revoked');
});
