import { writeFile } from 'node:fs/promises';
import type { Command } from 'commander';
import type { Written } from '../../../sdk/search/submit.ts';
import { sizeQuerySchema } from '../../api/log.ts';
import { importQuerySchema } from '../../api/search/projects.ts';
import { InputError } from '../../errors.ts';
import { importExposure, mergeExposure } from '../../exchange/search/exposure.ts';
import { parseShare } from '../../exchange/search/share-file.ts';
import { utf8 } from '../../log/bytes.ts';
import { type Notice, noticesOf } from '../../notices.ts';
import { askFirst, YES } from '../ask.ts';
import { remote } from '../command.ts';
import { readInput } from '../files.ts';
import { type Flags, parseFlags } from '../flags.ts';
import { print, say, warningLines } from '../output.ts';
import { clientFor } from '../remote.ts';
import { appendedLines } from './state-text.ts';

const settingsSchema = importQuerySchema.omit({ slug: true });

/** Warns and asks before anything private may be published. The reply's own copy of the warning is then left out. */
async function send(
  flags: Flags,
  { what, exposure, question }: { what: string; exposure: Notice[]; question: string },
  write: () => Promise<Written>,
): Promise<void> {
  if (exposure.length > 0) {
    say(warningLines(exposure).join('\n'));
    await askFirst(flags, question);
  }
  const reply = await write();
  const notices = noticesOf(reply).filter(({ code }) => !exposure.some((said) => said.code === code));
  print(flags, reply, () => appendedLines(what, { ...reply, notices }));
}

async function importFile(slug: string, file: string, flags: Flags): Promise<void> {
  const settings = parseFlags(settingsSchema, flags);
  const bytes = await readInput(file);
  const exposure = importExposure(parseShare(bytes).visibility, settings.visibility);
  await send(flags, { what: 'Imported evidence', exposure, question: `Make ${slug} public?` }, () =>
    clientFor(flags).importProject(bytes, { slug, ...settings }),
  );
}

async function merge(slug: string, file: string | undefined, flags: Flags): Promise<void> {
  if (!file === !flags.from) throw new InputError('give either a share file or --from SLUG');
  const client = clientFor(flags);
  const from = flags.from as string;
  const bytes = file ? await readInput(file) : utf8(await client.getShareFile(from));
  // A project on this server tells its visibility even if its share file does not.
  const source = file ? parseShare(bytes) : await client.getProject(from);
  const exposure = mergeExposure(source.visibility, (await client.getProject(slug)).visibility);
  await send(flags, { what: 'Merged evidence', exposure, question: `Publish it in ${slug}?` }, () =>
    client.mergeShareFile(slug, bytes, { idempotencyKey: flags.idempotencyKey as string | undefined }),
  );
}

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
  remote(program, 'import <slug> <file>', 'Start a project from a share file', settingsSchema)
    .option(...YES)
    .action(importFile);
  remote(program, 'merge <slug> [file]', "Add a share file's evidence, or another project's, to a project")
    .option(
      '--idempotency-key <text>',
      'A new one adds the same evidence again; by default a repeat adds nothing',
    )
    .option('--from <slug>', 'A project on the same server, in place of a file')
    .option(...YES)
    .action(merge);
}
