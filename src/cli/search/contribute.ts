import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Command } from 'commander';
import { z } from 'zod';
import { formatReceipt } from '../../../sdk/receipts.ts';
import { mergeSealed, sealModels } from '../../../sdk/search/seal.ts';
import type { Progress, Submission } from '../../../sdk/search/submit.ts';
import {
  adaptivityField,
  panelFileSchema,
  uploadQuerySchema,
  withdrawalRequestSchema,
} from '../../api/search/contributions.ts';
import { projectSchema } from '../../api/search/projects.ts';
import { sealedSummarySchema } from '../../api/search/sealed.ts';
import { InputError } from '../../errors.ts';
import { type Notice, noticesOf, warned } from '../../notices.ts';
import { type FileModels, readFileModels } from '../../requests/search/file-models.ts';
import { adjustmentsSchema } from '../../tables/adjustments.ts';
import { readOptionsSchema } from '../../tables/options.ts';
import { count } from '../../wording.ts';
import { createThreadedScorer } from '../../workers/search/threads/threaded-scorer.ts';
import { remote } from '../command.ts';
import { readInput, readJsonFile } from '../files.ts';
import { type Flags, parseFlags, wholeNumber } from '../flags.ts';
import { print, readingLines, say, warningLines } from '../output.ts';
import { clientFor } from '../remote.ts';
import { readSecret, secretAt } from './secret-file.ts';
import { appendedLines } from './state-text.ts';

const sendSchema = z.object({
  note: uploadQuerySchema.shape.note,
  search: adaptivityField,
  idempotencyKey: z
    .string()
    .optional()
    .describe('A new one adds the same models again; by default a repeat adds nothing'),
  receipts: z.string().optional().describe('A folder in which to save each receipt'),
});
const submitSchema = sendSchema.extend({
  batchSize: z.int().min(1).optional().describe('The most models in one contribution'),
  sealed: z.boolean().optional().describe('Score here, and send only a summary and a commitment'),
  secret: z.string().optional().describe('With --sealed: the file in which to keep what a reveal needs'),
});
const sealSchema = z.object({
  secret: z.string().describe('The file in which to keep what a reveal needs'),
  out: z.string().describe('The file for the summary'),
  project: z.string().optional().describe('A saved `project show --json`, to work with no server'),
});

const modelsSchema = adjustmentsSchema.extend(panelFileSchema.shape);

/** A file's models, with all that the SDK needs to know of their rows. */
async function readModelsFile(
  path: string,
  flags: Flags,
  project: Parameters<typeof readFileModels>[2],
): Promise<FileModels> {
  const options = {
    ...parseFlags(readOptionsSchema, flags),
    ...parseFlags(modelsSchema, flags),
    fileName: path,
  };
  return readFileModels(await readInput(path), options, project);
}

const reporting = {
  onProgress: ({ models, total, latest }: Progress) =>
    say(`Entry ${latest.index}: ${models} of ${total} models`),
  onWarning: (_: string, said: Notice) => say(warningLines([said])[0]),
};

async function finish(slug: string, reply: Submission, flags: Flags): Promise<void> {
  print(flags, reply, () => appendedLines(count(reply.models, 'model'), reply));
  const { receipts } = parseFlags(sendSchema, flags);
  if (!receipts) return;
  await mkdir(receipts, { recursive: true });
  for (const { receipt } of reply.contributions) {
    await writeFile(join(receipts, `${slug}-${receipt.index}.tlog-proof`), formatReceipt(receipt));
  }
}

async function submit(slug: string, file: string, flags: Flags): Promise<void> {
  const { sealed = false, secret, ...options } = parseFlags(submitSchema, flags);
  if (sealed !== (secret !== undefined)) throw new InputError('--sealed and --secret FILE go together');
  const client = clientFor(flags);
  const { models, reading, notices, ...rows } = await readModelsFile(
    file,
    flags,
    await client.getProject(slug),
  );
  const all = { ...options, ...reporting, ...rows, scorer: createThreadedScorer };
  const reply = secret
    ? await client.submitSealed(slug, models, { ...all, ...(await secretAt(secret)) })
    : await client.submit(slug, models, all);
  await finish(slug, { ...reply, reading, ...warned([...notices, ...reply.notices]) }, flags);
}

async function seal(slug: string, file: string, flags: Flags): Promise<void> {
  const paths = parseFlags(sealSchema, flags);
  const project = paths.project
    ? await readJsonFile(paths.project, projectSchema)
    : await clientFor(flags).getProject(slug);
  if (project.slug !== slug) throw new InputError(`${paths.project} describes ${project.slug}, not ${slug}`);
  const { models, reading, notices: fromFile, ...rows } = await readModelsFile(file, flags, project);
  const { secret: earlier, saveSecret } = await secretAt(paths.secret);
  const {
    summaries,
    secret,
    notices: fromModels,
  } = await sealModels(project, models, {
    ...rows,
    secret: earlier,
    scorer: createThreadedScorer,
  });
  const notices = [...fromFile, ...fromModels];
  await saveSecret(secret);
  await writeFile(paths.out, JSON.stringify(mergeSealed(summaries)), { flag: earlier ? 'w' : 'wx' });
  print(flags, { models: models.length, ...warned(notices), reading }, () => [
    ...readingLines(reading),
    `Sealed ${count(models.length, 'model')} into ${paths.out}. Nothing was sent.`,
    ...warningLines(notices),
  ]);
}

async function reveal(slug: string, index: string, files: string[], flags: Flags): Promise<void> {
  const secret = await Promise.all((flags.secret as string[]).map(readSecret));
  const client = clientFor(flags);
  const project = await client.getProject(slug);
  const [first, ...others] = await Promise.all(files.map((file) => readModelsFile(file, flags, project)));
  const reply = await client.reveal(slug, wholeNumber(index), first.models, {
    ...first,
    secret,
    others,
  });
  print(flags, { ...reply, reading: first.reading }, (shown) => appendedLines('Reveal', shown));
}

export function addContributionCommands(program: Command): void {
  remote(
    program,
    'submit <slug> <file>',
    'Add every column of a file to a project, for good',
    submitSchema,
    readOptionsSchema,
    modelsSchema,
  ).action(submit);

  remote(
    program,
    'validate <slug> <file>',
    'Check a file against a project without scoring or recording it',
    readOptionsSchema,
    modelsSchema,
  ).action(async (slug: string, file: string, flags: Flags) => {
    const options = {
      ...parseFlags(modelsSchema, flags),
      read: parseFlags(readOptionsSchema, flags),
      fileName: file,
    };
    print(flags, await clientFor(flags).validateFile(slug, await readInput(file), options), (reply) => [
      ...readingLines(reply.reading),
      `${count(reply.models, 'model')} of ${reply.rows} rows, matched by ${reply.matchedBy}, would be accepted.`,
      ...warningLines(noticesOf(reply)),
    ]);
  });

  remote(
    program,
    'seal <slug> <file>',
    'Score a file into a sealed summary, and send nothing',
    sealSchema,
    readOptionsSchema,
    modelsSchema,
  ).action(seal);

  remote(
    program,
    'submit-summaries <slug> <summaries...>',
    'Merge sealed summaries, and send them as one contribution',
    sendSchema,
  ).action(async (slug: string, files: string[], flags: Flags) => {
    const summaries = await Promise.all(files.map((file) => readJsonFile(file, sealedSummarySchema)));
    const options = { ...parseFlags(sendSchema, flags), ...reporting };
    await finish(slug, await clientFor(flags).submitSummaries(slug, summaries, options), flags);
  });

  remote(
    program,
    'reveal <slug> <index> <files...>',
    'Show the series behind a sealed contribution',
    readOptionsSchema,
    modelsSchema,
  )
    .requiredOption(
      '--secret <file>',
      'Its secret; repeat for merged summaries',
      (path: string, earlier: string[] = []) => [...earlier, path],
    )
    .action(reveal);

  remote(
    program,
    'withdraw <slug> <index>',
    'Stop counting a contribution (owner)',
    withdrawalRequestSchema,
  ).action(async (slug: string, index: string, flags: Flags) => {
    const reply = await clientFor(flags).withdraw(
      slug,
      wholeNumber(index),
      parseFlags(withdrawalRequestSchema, flags).reason,
    );
    print(flags, reply, () => appendedLines('Withdrawal', reply));
  });
}
