import type { Command } from 'commander';
import { stateQuerySchema } from '../../api/common.ts';
import { projectsQuerySchema } from '../../api/projects.ts';
import { count } from '../../wording.ts';
import { remote } from '../command.ts';
import { type Flags, parseFlags } from '../flags.ts';
import { type CliKind, kindFor } from '../kinds.ts';
import { print, printPage } from '../output.ts';
import { clientFor } from '../remote.ts';

export function projectCommands(kinds: readonly CliKind[]): (program: Command) => void {
  return (program) => {
    remote(program, 'status <slug>', "Show a project's p-values", stateQuerySchema).action(
      async (slug: string, flags: Flags) => {
        const state = await clientFor(flags).getState(slug, parseFlags(stateQuerySchema, flags));
        const { stateLines } = await kindFor(state);
        print(flags, state, () => [`${slug}, at ${count(state.size, 'entry')}`, ...stateLines(state)]);
      },
    );

    const project = program.command('project').description('Create, find and close projects');
    for (const kind of kinds) kind.addProjectCommands(project);
    remote(project, 'list', 'List projects', projectsQuerySchema).action(async (flags: Flags) => {
      const page = await clientFor(flags).listProjects(parseFlags(projectsQuerySchema, flags));
      const { PROJECT_COLUMNS } = await kindFor(page.items[0]);
      printPage(flags, page, {
        Project: (row) => row.slug,
        Title: (row) => row.title,
        Closed: (row) => row.closed,
        ...PROJECT_COLUMNS,
      });
    });
    remote(project, 'show <slug>', "Show a project's settings").action(async (slug: string, flags: Flags) => {
      const shown = await clientFor(flags).getProject(slug);
      print(flags, shown, (await kindFor(shown)).projectLines);
    });
    remote(project, 'close <slug>', 'Close a project for good')
      .option('--reason <text>', 'Recorded in the log')
      .action(async (slug: string, flags: Flags) => {
        const reply = await clientFor(flags).closeProject(slug, flags.reason as string | undefined);
        const { appendedLines } = await kindFor(reply.state);
        print(flags, reply, () => appendedLines('Closing', reply));
      });
  };
}
