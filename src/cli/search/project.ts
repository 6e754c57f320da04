import type { Command } from 'commander';
import { closingEffect, teamsAtClosing } from '../../analysis/search/closing.ts';
import {
  describeHoldoutSettings,
  describePanel,
  describeScoring,
} from '../../analysis/search/describe-settings.ts';
import { holdoutAdvice } from '../../analysis/search/holdout/settings.ts';
import { namedColumns } from '../../analysis/study-columns.ts';
import type { ClosingPreview } from '../../api/search/closing.ts';
import type { Project } from '../../api/search/projects.ts';
import { projectFileSchema, projectSettingsSchema } from '../../api/search/projects.ts';
import { InputError } from '../../errors.ts';
import { noticesOf } from '../../notices.ts';
import { isPanel } from '../../stats/testing/panel.ts';
import { periodsPerYear } from '../../tables/dates/frequency.ts';
import { count } from '../../wording.ts';
import { remote } from '../command.ts';
import { readInput } from '../files.ts';
import { type Flags, parseFlags } from '../flags.ts';
import { aligned, print, readingLines, say, warningLines } from '../output.ts';
import { clientFor } from '../remote.ts';

const fileSchema = projectFileSchema.omit({ slug: true });

const settingsSchema = projectSettingsSchema.omit({ slug: true });

export function projectLines(project: Project): string[] {
  const { R, T, n, periods } = project;
  const panel = describePanel(project);
  return aligned([
    ['Project', `${project.slug}: ${project.title}`],
    [
      'Status',
      `${project.visibility}, ${project.closed ? 'closed' : 'open'}, ${count(project.size, 'entry')}`,
    ],
    ['Input', `${project.input}, measured by ${project.measures.join(' and ')}`],
    ...(panel ? [['Panel', panel]] : []),
    ['Sample', `R = ${R}, T = ${T}, n = ${n}${periods ? `, ${periods[0]} to ${periods[n - 1]}` : ''}`],
    ['Bootstrap', `q = ${project.q}, B = ${project.B}, ${project.rng}, seed ${project.seed}`],
    ['Scoring', describeScoring(project)],
    ['Holdout', describeHoldoutSettings(project, periods) ?? 'none'],
    ['Verifier key', project.key],
  ]);
}

export function closingLines(preview: ClosingPreview): string[] {
  const teams = teamsAtClosing(preview).flatMap(({ team, facts }) => [
    team,
    ...facts.map((fact) => `  ${fact}`),
  ]);
  return [closingEffect(preview), ...teams];
}

async function create(slug: string, file: string | undefined, flags: Flags): Promise<void> {
  const options = { slug, ...parseFlags(fileSchema, flags) };
  if (!file && (namedColumns(options).length > 0 || options.price))
    throw new InputError('--benchmark, --target, --risk-free and --price name columns, so they need a file');
  if (!file && (isPanel(options) || options.relative))
    throw new InputError('The options of a panel name its columns, so they need a file');
  const riskFree = typeof options.riskFree === 'number' ? options.riskFree : undefined;
  const created = file
    ? await clientFor(flags).createProjectFromFile(await readInput(file), { ...options, fileName: file })
    : await clientFor(flags).createProject({ slug, riskFree, ...parseFlags(settingsSchema, flags) });
  const advice = holdoutAdvice(created, periodsPerYear(created.periods));
  print(flags, created, (reply) => [
    ...readingLines(reply.reading),
    ...projectLines(reply),
    ...warningLines(noticesOf(reply)),
    advice,
  ]);
  if (flags.json) say(advice);
}

export function addProjectCommands(project: Command): void {
  remote(
    project,
    'create <slug> [file]',
    'Create a project; the file holds its periods, benchmark and target',
    fileSchema,
  ).action(create);
}
