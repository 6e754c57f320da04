import { writeFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { formatReceipt } from '../../../sdk/receipts.ts';
import { consistencyQuerySchema, entriesQuerySchema, sizeQuerySchema } from '../../api/log.ts';
import { remote } from '../command.ts';
import { type Flags, parseFlags, wholeNumber } from '../flags.ts';
import { kindFor } from '../kinds.ts';
import { print, printPage } from '../output.ts';
import { clientFor } from '../remote.ts';

const indented = (value: unknown) => JSON.stringify(value, null, 2);

async function save(flags: Flags, bytes: ArrayBufferView): Promise<void> {
  await writeFile(flags.out as string, bytes as Uint8Array);
  print(
    flags,
    { file: flags.out, bytes: bytes.byteLength },
    (saved) => `Wrote ${saved.bytes} bytes to ${saved.file}.`,
  );
}

export function addLogCommands(program: Command): void {
  const log = program.command('log').description("Read a project's log and its proofs");
  remote(log, 'list <slug>', 'List the entries', entriesQuerySchema).action(
    async (slug: string, flags: Flags) => {
      const page = await clientFor(flags).project(slug).entries(parseFlags(entriesQuerySchema, flags));
      const { ENTRY_COLUMNS } = await kindFor(page.items[0]?.after);
      printPage(flags, page, {
        Entry: (row) => row.index,
        Type: (row) => row.type,
        Team: (row) => row.team,
        ...ENTRY_COLUMNS,
      });
    },
  );
  remote(log, 'entry <slug> <index>', 'Show an entry, once it is proved to be in the log').action(
    async (slug: string, index: string, flags: Flags) =>
      print(flags, await clientFor(flags).project(slug).entry(wholeNumber(index)), indented),
  );
  remote(
    log,
    'receipt <slug> <index>',
    "Print an entry's receipt, as a tlog-proof file",
    sizeQuerySchema,
  ).action(async (slug: string, index: string, flags: Flags) =>
    print(
      flags,
      await clientFor(flags).getReceipt(slug, wholeNumber(index), parseFlags(sizeQuerySchema, flags)),
      (receipt) => formatReceipt(receipt).trimEnd(),
    ),
  );
  remote(log, 'checkpoint <slug>', 'Print the signed checkpoint', sizeQuerySchema).action(
    async (slug: string, flags: Flags) =>
      print(flags, await clientFor(flags).getCheckpoint(slug, parseFlags(sizeQuerySchema, flags)), (note) =>
        note.trimEnd(),
      ),
  );
  remote(log, 'key <slug>', 'Print the verifier key').action(async (slug: string, flags: Flags) =>
    print(flags, await clientFor(flags).getKey(slug), (key) => key),
  );
  remote(
    log,
    'consistency <slug>',
    'Print the proof that the log only grew between two sizes',
    consistencyQuerySchema,
  ).action(async (slug: string, flags: Flags) =>
    print(
      flags,
      await clientFor(flags).getConsistency(slug, parseFlags(consistencyQuerySchema, flags)),
      indented,
    ),
  );
  remote(log, 'blob <slug> <sha256>', 'Save bulk data that an entry names')
    .requiredOption('--out <file>', 'Where to save it')
    .action(async (slug: string, digest: string, flags: Flags) =>
      save(flags, await clientFor(flags).getBlob(slug, digest)),
    );
  remote(log, 'resamples <slug>', 'Save the resamples, as (start, length) pairs of little-endian uint32')
    .requiredOption('--out <file>', 'Where to save them')
    .action(async (slug: string, flags: Flags) => save(flags, await clientFor(flags).getResamples(slug)));
}
