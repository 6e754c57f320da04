import type { Command } from 'commander';
import { pageQuery } from '../../api/common.ts';
import { type NamedToken, roleSchema, type TeamToken, tokenRequestSchema } from '../../api/teams.ts';
import { conform } from '../../ledger/json.ts';
import { remote } from '../command.ts';
import { type Flags, parseFlags } from '../flags.ts';
import { print, printPage } from '../output.ts';
import { clientFor } from '../remote.ts';

const paging = pageQuery();
const tokenText = ({ name, token }: TeamToken) => [`Token of ${name}, shown only now:`, token];

export function addTeamCommands(program: Command): void {
  const team = program.command('team').description('Manage teams and their tokens');
  remote(team, 'create <name>', 'Create a team (admin)').action(async (name: string, flags: Flags) =>
    print(flags, await clientFor(flags).createTeam(name), tokenText),
  );
  remote(team, 'list', 'List the teams (admin)', paging).action(async (flags: Flags) =>
    printPage(flags, await clientFor(flags).listTeams(parseFlags(paging, flags)), {
      Team: (row) => row.name,
      Active: (row) => row.active,
    }),
  );
  remote(team, 'replace-token <name>', "Replace a team's token, and revoke its named ones").action(
    async (name: string, flags: Flags) => print(flags, await clientFor(flags).replaceToken(name), tokenText),
  );
  remote(team, 'revoke-token <name>', "Revoke a team's token and its named ones").action(
    async (name: string, flags: Flags) =>
      print(flags, await clientFor(flags).revokeToken(name), () => `The token of ${name} is revoked.`),
  );
  addTokenCommands(program);
  remote(program, 'whoami', 'Show whose token this is').action(async (flags: Flags) =>
    print(flags, await clientFor(flags).whoAmI(), ({ team, namedToken }) =>
      namedToken
        ? `${team}, by the token ${namedToken.name} (${limitsText(namedToken)})`
        : (team ?? 'The admin'),
    ),
  );

  const member = program.command('member').description("Manage a project's members");
  remote(member, 'list <slug>', 'List the members', paging).action(async (slug: string, flags: Flags) =>
    printPage(flags, await clientFor(flags).listMembers(slug, parseFlags(paging, flags)), {
      Team: (row) => row.team,
      Role: (row) => row.role,
    }),
  );
  remote(member, 'set <slug> <team> <role>', 'Make a team owner, contributor or reader').action(
    async (slug: string, name: string, role: string, flags: Flags) => {
      const reply = await clientFor(flags).setMember(slug, name, conform(roleSchema, role, 'role'));
      print(flags, reply, () => `${name} is now ${role} in ${slug}.`);
    },
  );
  remote(member, 'remove <slug> <team>', "Take a team's role away").action(
    async (slug: string, name: string, flags: Flags) =>
      print(flags, await clientFor(flags).removeMember(slug, name), () => `${name} is no longer in ${slug}.`),
  );
}

const limits = tokenRequestSchema.omit({ name: true });

function limitsText({ role, project, expires }: NamedToken): string {
  return `at most ${role} in ${project ?? "the team's projects"}${expires ? `, until ${expires}` : ''}`;
}

function addTokenCommands(program: Command): void {
  const token = program.command('token').description("Manage a team's named tokens");
  remote(token, 'create <team> <name>', 'Make a token limited in project, role or time', limits).action(
    async (team: string, name: string, flags: Flags) => {
      const made = await clientFor(flags).createNamedToken(team, { name, ...parseFlags(limits, flags) });
      print(flags, made, () => [`Token ${name} (${limitsText(made)}), shown only now:`, made.token]);
    },
  );
  remote(token, 'list <team>', 'List the named tokens', paging).action(async (team: string, flags: Flags) =>
    printPage(flags, await clientFor(flags).listNamedTokens(team, parseFlags(paging, flags)), {
      Token: (row) => row.name,
      Project: (row) => row.project ?? '(all)',
      Role: (row) => row.role,
      Created: (row) => row.created,
      Expires: (row) => row.expires ?? 'never',
    }),
  );
  remote(token, 'revoke <team> <name>', 'Revoke one named token').action(
    async (team: string, name: string, flags: Flags) =>
      print(
        flags,
        await clientFor(flags).revokeNamedToken(team, name),
        () => `The token ${name} is revoked.`,
      ),
  );
}
