import type { Command } from 'commander';
import { NO_PREVIEW, unlessReleased } from '../../../sdk/closing.ts';
import { stateQuerySchema } from '../../api/common.ts';
import { projectsQuerySchema } from '../../api/projects.ts';
import { NoticeError } from '../../errors.ts';
import { count } from '../../wording.ts';
import { askFirst, YES } from '../ask.ts';
import { remote } from '../command.ts';
import { type Flags, parseFlags } from '../flags.ts';
import { type CliKind, kindFor } from '../kinds.ts';
import { print, printPage, say, warningLines } from '../output.ts';
import { clientFor } from '../remote.ts';

async function close(slug: string, flags: Flags): Promise<void> {
  const client = clientFor(flags);
  const preview = await client.previewClosing(slug).catch(unlessReleased);
  // This fails if it was the project that was missing, and not the route.
  if (!preview) await client.getKey(slug);
  const lines = preview ? (await kindFor(preview)).closingLines(preview) : [];
  if (flags.dryRun && !preview) throw new NoticeError(NO_PREVIEW);
  say([...lines, ...warningLines(preview?.notices ?? [NO_PREVIEW])].join('\n'));
  if (flags.dryRun) return print(flags, preview, () => `This was a dry run, and ${slug} is still open.`);

  const asked = await askFirst(flags, `Close ${slug} for good?`);
  const reply = await client.closeProject(slug, flags.reason as string | undefined, {
    size: asked ? preview?.size : undefined,
    onWarning() {},
  });
  const { appendedLines } = await kindFor(reply.state);
  print(flags, reply, () => appendedLines('Closing', reply));
}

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
    remote(project, 'close <slug>', 'Show what closing a project will do, and then close it for good')
      .option('--reason <text>', 'Recorded in the log')
      .option(...YES)
      .option('--dry-run', 'Only show what the closing would do')
      .action(close);
  };
}
