import type { Command } from 'commander';
import { unitLabel } from '../../analysis/search/units.ts';
import { count, probability, quantity } from '../../analysis/wording.ts';
import { teamResultsQuerySchema } from '../../api/search/team-results.ts';
import { remote } from '../command.ts';
import { type Flags, parseFlags } from '../flags.ts';
import { printPage } from '../output.ts';
import { clientFor } from '../remote.ts';

export function addTeamResultCommands(program: Command): void {
  remote(program, 'teams <slug>', 'Show what each team tried, and its best', teamResultsQuerySchema).action(
    async (slug: string, flags: Flags) => {
      const reply = await clientFor(flags).listTeamResults(slug, parseFlags(teamResultsQuerySchema, flags));
      const { unit } = reply;
      printPage(flags, reply, {
        Team: (row) => row.team,
        Tried: (row) => count(row.tried),
        Sealed: (row) => count(row.sealed),
        Withdrawn: (row) => count(row.withdrawn),
        'Best in the search': ({ best }) => (best ? (best.name ?? '(sealed)') : '(all withdrawn)'),
        [`Advantage, ${unitLabel(unit)}`]: ({ best }) => quantity(best && best.advantage * unit.scale),
        'StepM p': ({ best }) => probability(best?.adjustedPValue),
      });
    },
  );
}
