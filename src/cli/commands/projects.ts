import type { Command } from 'commander';
import { type Project, projectRequestSchema, projectsQuerySchema } from '../../api/projects.ts';
import { namedColumns, splitStudy, studyColumnsSchema } from '../../api/study-columns.ts';
import { InputError } from '../../stats/errors.ts';
import { readOptionsSchema } from '../../tables/options.ts';
import { readTableFile } from '../files.ts';
import { type Flags, parseFlags } from '../flags.ts';
import { aligned, print, printPage } from '../output.ts';
import { clientFor, remote } from '../remote.ts';
import { appendedLines, headlineText, readingLines, warningLines } from '../state-text.ts';

const settingsSchema = projectRequestSchema.omit({
  slug: true,
  benchmark: true,
  target: true,
  periods: true,
});

function projectLines(project: Project): string[] {
  const { R, T, n, periods } = project;
  return aligned([
    ['Project', `${project.slug}: ${project.title}`],
    ['Status', `${project.visibility}, ${project.closed ? 'closed' : 'open'}, ${project.size} entries`],
    ['Input', `${project.input}, measured by ${project.measures.join(' and ')}`],
    ['Sample', `R = ${R}, T = ${T}, n = ${n}${periods ? `, ${periods[0]} to ${periods[n - 1]}` : ''}`],
    ['Bootstrap', `q = ${project.q}, B = ${project.B}, ${project.rng}, seed ${project.seed}`],
    ['Verifier key', project.key],
  ]);
}

async function create(slug: string, file: string | undefined, flags: Flags): Promise<void> {
  const settings = parseFlags(settingsSchema, flags);
  const names = parseFlags(studyColumnsSchema, flags);
  const columns = namedColumns(names);
  if (!file && columns.length)
    throw new InputError('--benchmark and --target name columns, so they need a file');
  const options = { ...parseFlags(readOptionsSchema, flags), ...(columns.length > 0 && { columns }) };
  const table = file ? await readTableFile(file, options) : undefined;
  const { benchmark, target } = table ? splitStudy(table, names) : {};
  const T = settings.T ?? (table && settings.R + table.rows - 1);
  const created = await clientFor(flags).createProject({
    slug,
    ...settings,
    T,
    benchmark,
    target,
    periods: table?.periods,
  });
  print(flags, { ...created, reading: table?.reading }, (reply) => [
    ...readingLines(reply.reading),
    ...projectLines(reply),
    ...warningLines(reply.warnings),
  ]);
}

export function addProjectCommands(program: Command): void {
  const project = program.command('project').description('Create, find and close projects');
  remote(
    project,
    'create <slug> [file]',
    'Create a project; the file holds its periods, benchmark and target',
    settingsSchema,
    studyColumnsSchema,
    readOptionsSchema.omit({ columns: true }),
  ).action(create);
  remote(project, 'list', 'List projects', projectsQuerySchema).action(async (flags: Flags) =>
    printPage(flags, await clientFor(flags).listProjects(parseFlags(projectsQuerySchema, flags)), {
      Project: (row) => row.slug,
      Title: (row) => row.title,
      Closed: (row) => row.closed,
      Models: (row) => row.headline.models,
      'p-value': (row) => headlineText(row.headline),
    }),
  );
  remote(project, 'show <slug>', "Show a project's settings").action(async (slug: string, flags: Flags) =>
    print(flags, await clientFor(flags).getProject(slug), projectLines),
  );
  remote(project, 'close <slug>', 'Close a project for good')
    .option('--reason <text>', 'Recorded in the log')
    .action(async (slug: string, flags: Flags) => {
      const reply = await clientFor(flags).closeProject(slug, flags.reason as string | undefined);
      print(flags, reply, () => appendedLines('Closing', reply));
    });
}
