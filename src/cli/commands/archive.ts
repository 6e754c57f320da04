import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { z } from 'zod';
import type { LedgerClient } from '../../../sdk/client.ts';
import { citedSchema } from '../../../sdk/verify/export.ts';
import { InputError } from '../../errors.ts';
import { utf8 } from '../../log/bytes.ts';
import { headOf } from '../../log/checkpoint.ts';
import type { ReportSource } from '../../web/report/index.tsx';
import { count } from '../../wording.ts';
import { remote } from '../command.ts';
import { eachItem } from '../every-item.ts';
import { writeExport } from '../export-folder.ts';
import { writeWhole } from '../files.ts';
import { type Flags, parseFlags } from '../flags.ts';
import { kindFor } from '../kinds.ts';
import { print } from '../output.ts';
import { clientFor } from '../remote.ts';
import { reportWriter } from '../report-file.ts';

const reportSchema = z.object({
  out: z
    .string()
    .optional()
    .describe('SLUG-report.html by default. A name in .tex or .csv gets the table alone'),
  size: citedSchema.shape.size,
});

/** Every request names one size, so that a log that grows meanwhile does not mix two states. */
async function serversWord(client: LedgerClient, slug: string, size?: number): Promise<ReportSource> {
  const head = headOf(await client.getCheckpoint(slug, { size }));
  const project = client.project(slug);
  const { fetchDetails } = await kindFor(await project.entry(0));
  return {
    ...head,
    key: await client.getKey(slug),
    async *entries(most) {
      for await (const { entry } of eachItem((page) => project.entries(page), most)) yield utf8(entry);
    },
    blob: (digest) => client.getBlob(slug, digest),
    details: await fetchDetails(client, { slug, size: head.size }),
  };
}

async function exportZip(client: LedgerClient, slug: string, path: string, flags: Flags): Promise<void> {
  if (existsSync(path)) throw new InputError(`${path} exists already`);
  const [{ reportOf }, { archiveOf }] = await Promise.all([
    import('../../web/report/index.tsx'),
    import('../../web/archive.ts'),
  ]);
  const report = await reportOf(await serversWord(client, slug));
  const { size, root, key } = report.log;
  await writeWhole(path, archiveOf(report, client.exportProject(slug, { size })));
  print(flags, { file: path, size, root, key }, () => [
    `Wrote ${path}: ${count(size, 'entry')}, with a README, a report and tables.`,
    `Cite the size ${size}, the root ${root} and the verifier key ${key}`,
  ]);
}

export function addArchiveCommands(program: Command): void {
  remote(program, 'export <slug>', 'Write a whole project to a folder, or to a zip file with a report')
    .requiredOption('--out <path>', 'A new or empty folder, or NAME.zip')
    .action(async (slug: string, flags: Flags) => {
      const [client, out] = [clientFor(flags), flags.out as string];
      if (/\.zip$/i.test(out)) return exportZip(client, slug, out, flags);
      const files = await writeExport(client.exportProject(slug), out);
      print(flags, { folder: out, files }, () => `Wrote ${files} files to ${out}.`);
    });
  remote(
    program,
    'report <slug>',
    "Write a project's report, with methods and a table for a paper",
    reportSchema,
  ).action(async (slug: string, flags: Flags) => {
    const { out = `${slug}-report.html`, size } = parseFlags(reportSchema, flags);
    const write = reportWriter(out, '--out');
    const source = await serversWord(clientFor(flags), slug, size);
    await write(source);
    print(
      flags,
      { file: out, size: source.size, root: source.root, key: source.key },
      () =>
        `Wrote ${out}, as of ${count(source.size, 'entry')}. It rests on the server's word; verify --report writes it from a replay.`,
    );
  });
}
