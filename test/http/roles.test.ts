import { beforeAll, expect, test } from 'vitest';
import { routes } from '../../src/http/routes/index.ts';
import { createForward } from '../support/forward.ts';
import { ADMIN, useServer } from '../support/server.ts';

const server = useServer();
const CALLERS = ['nobody', 'revoked', 'admin', 'outsider', 'reader', 'contributor', 'owner'];
const OK = 'allowed';

// Written out, and not derived from the routes' own declarations, so that a slip in one of those shows.
const EXPECTED = [
  [/^health$/, [OK, OK, OK, OK, OK, OK, OK]],
  [/^listProjects$/, [OK, 401, OK, OK, OK, OK, OK]],
  [/^(createTeam|listTeams)$/, [401, 401, OK, 403, 403, 403, 403]],
  [/^(whoAmI|replaceToken|revokeToken|(list|revoke)NamedTokens?|run\w+)$/, [401, 401, OK, OK, OK, OK, OK]],
  [/^(createProject|importProject|createNamedToken)$/, [401, 401, 403, OK, OK, OK, OK]],
  [
    /^(get\w+|listMembers|listModels|listTeamResults|listEntries|listRounds|listEntrants|listWitnesses|listCosignatures|sendCosignature)$/,
    [OK, 401, OK, OK, OK, OK, OK],
  ],
  [
    /^(contribute|validate|reveal|mergeShareFile|enter|predict|record\w+)$/,
    [401, 401, 403, 403, 403, OK, OK],
  ],
  [
    /^(setMember|removeMember|withdraw|previewClosing|closeProject|schedule|observe|correct|(add|remove)Witness)$/,
    [401, 401, 403, 403, 403, 403, OK],
  ],
];
const tokens = { nobody: undefined, admin: ADMIN };

beforeAll(async () => {
  const teams = {};
  for (const name of CALLERS.filter((caller) => !(caller in tokens))) {
    teams[name] = await server.team(name);
    tokens[name] = teams[name].token;
  }
  for (const visibility of ['public', 'private']) {
    await server.project({ slug: `${visibility}-search`, visibility }, teams.owner);
    await createForward(server, { slug: `${visibility}-forward`, visibility }, teams.owner);
    for (const slug of [`${visibility}-search`, `${visibility}-forward`]) {
      for (const role of ['reader', 'contributor']) await teams.owner.client.setMember(slug, role, role);
      await teams.owner.client.setMember(slug, 'revoked', 'owner');
    }
  }
  await server.client(ADMIN).revokeToken('revoked');
});

test.each(routes.map(({ spec }) => spec))(
  '$method $path, as every role',
  async ({ method, path, operationId, kind = 'search' }) => {
    const [, open] = EXPECTED.find(([pattern]) => pattern.test(operationId));
    const closed = open.map((status, k) =>
      ['nobody', 'admin', 'outsider'].includes(CALLERS[k]) ? 404 : status,
    );
    for (const [slug, expected] of path.includes('{slug}')
      ? [
          [`public-${kind}`, open],
          [`private-${kind}`, closed],
        ]
      : [['', open]]) {
      const address = path
        .replace('{slug}', slug)
        .replace('{id}', '0'.repeat(8))
        .replace('{sha256}', '0'.repeat(64))
        .replace(/\{\w+\}/g, '0');
      // The unknown parameter is refused right after access is granted, so no call changes anything.
      const replies = await Promise.all(
        CALLERS.map((caller) =>
          server.call(method.toUpperCase(), `${address}?probe=1`, { token: tokens[caller] }),
        ),
      );
      expect([
        slug,
        ...replies.map(({ status, text }) => (status === 422 && text.includes('probe') ? OK : status)),
      ]).toEqual([slug, ...expected]);
    }
  },
);
