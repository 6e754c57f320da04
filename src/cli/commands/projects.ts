import type { Command } from 'commander';
import { describeHoldoutSettings, describeScoring } from '../../analysis/search/describe-settings.ts';
import { holdoutAdvice } from '../../analysis/search/holdout/settings.ts';
import { briefVerdict } from '../../analysis/search/verdict/index.ts';
import { namedColumns } from '../../analysis/study-columns.ts';
import { projectFileSchema, projectSettingsSchema } from '../../api/search/project-file.ts';
import { type Project, projectsQuerySchema } from '../../api/search/projects.ts';
import { InputError } from '../../errors.ts';
import { periodsPerYear } from '../../tables/dates/frequency.ts';
import { countOf } from '../../tables/wording.ts';
import { remote } from '../command.ts';
import { readInput } from '../files.ts';
import { type Flags, parseFlags } from '../flags.ts';
import { aligned, print, printPage, say } from '../output.ts';
import { clientFor } from '../remote.ts';
import { appendedLines, headlineText, readingLines, warningLines } from '../search/state-text.ts';

const fileSchema = projectFileSchema.omit({ slug: true });
const settingsSchema = projectSettingsSchema.omit({ slug: true });

function projectLines(project: Project): string[] {
  const { R, T, n, periods } = project;
  return aligned([
    ['Project', `${project.slug}: ${project.title}`],
    [
      'Status',
      `${project.visibility}, ${project.closed ? 'closed' : 'open'}, ${countOf(project.size, 'entry')}`,
    ],
    ['Input', `${project.input}, measured by ${project.measures.join(' and ')}`],
    ['Sample', `R = ${R}, T = ${T}, n = ${n}${periods ? `, ${periods[0]} to ${periods[n - 1]}` : ''}`],
    ['Bootstrap', `q = ${project.q}, B = ${project.B}, ${project.rng}, seed ${project.seed}`],
    ['Scoring', describeScoring(project)],
    ['Holdout', describeHoldoutSettings(project, periods) ?? 'none'],
    ['Verifier key', project.key],
  ]);
}

async function create(slug: string, file: string | undefined, flags: Flags): Promise<void> {
  const options = { slug, ...parseFlags(fileSchema, flags) };
  if (!file && (namedColumns(options).length > 0 || options.price))
    throw new InputError('--benchmark, --target, --risk-free and --price name columns, so they need a file');
  const riskFree = typeof options.riskFree === 'number' ? options.riskFree : undefined;
  const created = file
    ? await clientFor(flags).createProjectFromFile(await readInput(file), { ...options, fileName: file })
    : await clientFor(flags).createProject({ slug, riskFree, ...parseFlags(settingsSchema, flags) });
  const advice = holdoutAdvice(created, periodsPerYear(created.periods));
  print(flags, created, (reply) => [
    ...readingLines(reply.reading),
    ...projectLines(reply),
    ...warningLines(reply.warnings),
    advice,
  ]);
  if (flags.json) say(advice);
}

export function addProjectCommands(program: Command): void {
  const project = program.command('project').description('Create, find and close projects');
  remote(
    project,
    'create <slug> [file]',
    'Create a project; the file holds its periods, benchmark and target',
    fileSchema,
  ).action(create);
  remote(project, 'list', 'List projects', projectsQuerySchema).action(async (flags: Flags) =>
    printPage(flags, await clientFor(flags).listProjects(parseFlags(projectsQuerySchema, flags)), {
      Project: (row) => row.slug,
      Title: (row) => row.title,
      Closed: (row) => row.closed,
      Models: (row) => row.headline.models,
      Measure: (row) => row.headline.measure,
      'Search p-value': (row) => headlineText(row.headline),
      Verdict: (row) => row.verdict && briefVerdict(row.verdict),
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
