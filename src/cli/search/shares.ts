import { writeFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { sizeQuerySchema } from '../../api/log.ts';
import { importQuerySchema } from '../../api/search/projects.ts';
import { InputError } from '../../errors.ts';
import { remote } from '../command.ts';
import { readInput } from '../files.ts';
import { type Flags, parseFlags } from '../flags.ts';
import { print } from '../output.ts';
import { clientFor } from '../remote.ts';
import { appendedLines } from './state-text.ts';

const settingsSchema = importQuerySchema.omit({ slug: true });

export function addShareCommands(program: Command): void {
  remote(
    program,
    'share <slug>',
    "Write a project's share file, from which the search can go on elsewhere",
    sizeQuerySchema,
  )
    .requiredOption('--out <file>', 'Where to save it')
    .action(async (slug: string, flags: Flags) => {
      await writeFile(
        flags.out as string,
        await clientFor(flags).getShareFile(slug, parseFlags(sizeQuerySchema, flags)),
      );
      print(flags, { file: flags.out }, () => `Wrote ${flags.out}.`);
    });
  remote(program, 'import <slug> <file>', 'Start a project from a share file', settingsSchema).action(
    async (slug: string, file: string, flags: Flags) => {
      const reply = await clientFor(flags).importProject(await readInput(file), {
        slug,
        ...parseFlags(settingsSchema, flags),
      });
      print(flags, reply, () => appendedLines('Imported evidence', reply));
    },
  );
  remote(program, 'merge <slug> [file]', "Add a share file's evidence, or another project's, to a project")
    .option(
      '--idempotency-key <text>',
      'A new one adds the same evidence again; by default a repeat adds nothing',
    )
    .option('--from <slug>', 'A project on the same server, in place of a file')
    .action(async (slug: string, file: string | undefined, flags: Flags) => {
      if (!file === !flags.from) throw new InputError('give either a share file or --from SLUG');
      const client = clientFor(flags);
      const reply = await client.mergeShareFile(
        slug,
        file ? await readInput(file) : await client.getShareFile(flags.from as string),
        { idempotencyKey: flags.idempotencyKey as string | undefined },
      );
      print(flags, reply, () => appendedLines('Merged evidence', reply));
    });
}
