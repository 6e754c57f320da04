import type { Command } from 'commander';
import { NO_PREVIEW, unlessReleased } from '../../../sdk/closing.ts';
import { InvalidRequestError } from '../../../sdk/errors.ts';
import { stateQuerySchema } from '../../api/common.ts';
import { type Listing, projectsQuerySchema } from '../../api/projects.ts';
import { NoticeError } from '../../errors.ts';
import { KIND_NAMES, kindOf } from '../../ledger/kinds.ts';
import { count } from '../../wording.ts';
import { askFirst, YES } from '../ask.ts';
import { remote } from '../command.ts';
import { type Flags, parseFlags } from '../flags.ts';
import { type CliKind, kindFor } from '../kinds.ts';
import { type Columns, moreLines, print, say, tabulate, warningLines } from '../output.ts';
import { clientFor } from '../remote.ts';

async function close(slug: string, flags: Flags): Promise<void> {
  const client = clientFor(flags);
  const preview = await client.project(slug).previewClosing().catch(unlessReleased);
  // This fails if it was the project that was missing, and not the route.
  if (!preview) await client.getKey(slug);
  const lines = preview ? (await kindFor(preview)).closingLines(preview) : [];
  if (flags.dryRun && !preview) throw new NoticeError(NO_PREVIEW);
  say([...lines, ...warningLines(preview?.notices ?? [NO_PREVIEW])].join('\n'));
  if (flags.dryRun) return print(flags, preview, () => `This was a dry run, and ${slug} is still open.`);

  const asked = await askFirst(flags, `Close ${slug} for good?`);
  const reply = await client.project(slug).close(flags.reason as string | undefined, {
    size: asked ? preview?.size : undefined,
    onWarning() {},
  });
  const { appendedLines } = await kindFor(reply.state);
  print(flags, reply, () => appendedLines('Closing', reply));
}

const listSchema = projectsQuerySchema.extend({
  kind: projectsQuerySchema.shape.kind.describe('The kind to list; all by default, but search with --json'),
});

const LISTING_COLUMNS: Columns<Listing> = {
  Project: (row) => row.slug,
  Title: (row) => row.title,
  Closed: (row) => row.closed,
};

async function list(flags: Flags): Promise<void> {
  const [client, query] = [clientFor(flags), parseFlags(listSchema, flags)];
  // A program written against a release can read only searches, and a released server refuses to be asked for more.
  const page = await (query.kind || (flags.json && !query.from)
    ? client.listProjects(query)
    : client.listProjects({ ...query, kind: 'all' }).catch((error) => {
        if (error instanceof InvalidRequestError) return client.listProjects(query);
        throw error;
      }));
  const tables: string[] = [];
  for (const kind of KIND_NAMES) {
    const rows = page.items.filter((row) => kindOf(row) === kind);
    const { PROJECT_COLUMNS } = await kindFor({ kind });
    if (rows.length > 0) tables.push(tabulate(rows, { ...LISTING_COLUMNS, ...PROJECT_COLUMNS }).join('\n'));
  }
  print(flags, page, () => [tables.join('\n\n') || 'None.', ...moreLines(page)]);
}

export function projectCommands(kinds: readonly CliKind[]): (program: Command) => void {
  return (program) => {
    remote(program, 'status <slug>', "Show a project's p-values", stateQuerySchema).action(
      async (slug: string, flags: Flags) => {
        const state = await clientFor(flags).project(slug).state(parseFlags(stateQuerySchema, flags));
        const { stateLines } = await kindFor(state);
        print(flags, state, () => [`${slug}, at ${count(state.size, 'entry')}`, ...stateLines(state)]);
      },
    );

    const project = program.command('project').description('Create, find and close projects');
    for (const kind of kinds) kind.addProjectCommands?.(project);
    remote(project, 'list', 'List projects', listSchema).action(list);
    remote(project, 'show <slug>', "Show a project's settings").action(async (slug: string, flags: Flags) => {
      const shown = await clientFor(flags).project(slug).project();
      print(flags, shown, (await kindFor(shown)).projectLines);
    });
    remote(project, 'close <slug>', 'Show what closing a project will do, and then close it for good')
      .option('--reason <text>', 'Recorded in the log')
      .option(...YES)
      .option('--dry-run', 'Only show what the closing would do')
      .action(close);
  };
}
