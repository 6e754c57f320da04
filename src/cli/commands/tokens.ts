import type { Command } from 'commander';
import { pageQuery } from '../../api/common.ts';
import type { NamedToken } from '../../api/teams.ts';
import { tokenRequestSchema } from '../../api/tokens.ts';
import { remote } from '../command.ts';
import { type Flags, parseFlags } from '../flags.ts';
import { print, printPage } from '../output.ts';
import { clientFor } from '../remote.ts';

const paging = pageQuery();
const limits = tokenRequestSchema.omit({ name: true });

export function limitsText({ role, project, expires }: NamedToken): string {
  return `at most ${role} in ${project ?? "the team's projects"}${expires ? `, until ${expires}` : ''}`;
}

export function addTokenCommands(program: Command): void {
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
