import { stat } from 'node:fs/promises';
import type { Command } from 'commander';
import { z } from 'zod';
import type { Trust } from '../../../sdk/checkpoint-tracker.ts';
import { parseReceipt, verifyReceipt } from '../../../sdk/receipts.ts';
import { verifyExport } from '../../../sdk/verify/export.ts';
import { InputError } from '../../errors.ts';
import { fromUtf8 } from '../../log/bytes.ts';
import { readCheckpoint } from '../../log/checkpoint.ts';
import { isEvidence } from '../../witness/evidence.ts';
import { count } from '../../wording.ts';
import { remote } from '../command.ts';
import { checkpointInEvidence, verifyEvidence } from '../evidence.ts';
import { folderReader, writeExport } from '../export-folder.ts';
import { readInput } from '../files.ts';
import { type Flags, flagsAmong, parseFlags } from '../flags.ts';
import { type CliKind, kindFor, loadKinds } from '../kinds.ts';
import { print, throttled } from '../output.ts';
import { clientFor } from '../remote.ts';
import { WITNESS_FLAGS, withManyWitnesses, witnessOptions } from '../witness-flags.ts';

const verifySchema = z.object({
  key: z.string().optional().describe("The log's verifier key, from a source that you trust"),
  checkpoint: z
    .string()
    .optional()
    .describe('A file with a checkpoint or receipt saved earlier, which the log must extend'),
  live: z
    .boolean()
    .optional()
    .describe("The target is a project's slug: check the server against --checkpoint"),
});

function keyLine(key: string, pinned: boolean): string {
  return pinned
    ? `The key was pinned: ${key}`
    : `The key was NOT pinned, so this does not show who signed. Compare it with one that you trust, or pass --key: ${key}`;
}

async function verifyFolder(folder: string, trust: Trust, flags: Flags): Promise<void> {
  const progress = throttled();
  const options = await Promise.all((await loadKinds()).map((kind) => kind.verifyOptions(flags)));
  const audit = await verifyExport(folderReader(folder), {
    ...trust,
    ...(await witnessOptions(flags)),
    ...(Object.assign({}, ...options) as object),
    kind: 'all',
    onProgress: ({ entries, total }) => progress(`${entries} of ${total} entries`),
  });
  const { auditLines } = await kindFor(audit);
  print(flags, audit, () => [
    `Verified ${audit.origin}: ${count(audit.size, 'entry')}, ${audit.closed ? 'closed' : 'open'}.`,
    ...auditLines(audit, keyLine(audit.key, audit.keyPinned)),
    ...(audit.witnessed ? [audit.witnessed.text] : []),
  ]);
}

async function verifySavedReceipt(file: string, { key, checkpoint }: Trust, flags: Flags): Promise<void> {
  const text = fromUtf8(await readInput(file));
  if (isEvidence(text)) return verifyEvidence(text, { key, checkpoint }, flags);
  const receipt = parseReceipt(text);
  if (!key) throw new InputError('a receipt holds no key: pass the verifier key with --key');
  if (checkpoint) throw new InputError('--checkpoint goes with an export or --live, not with a receipt');
  const entry = verifyReceipt(receipt, key, { kind: 'all' });
  const { origin, size } = readCheckpoint(receipt.checkpoint);
  print(flags, { origin, size, entry }, () => [
    `Verified: entry ${entry.index}, ${/^[aeiou]/.test(entry.type) ? 'an' : 'a'} ${entry.type} by ${entry.team}, is among the ${size} that ${origin} signed.`,
    'A receipt does not show that the state it records is right; an export does.',
  ]);
}

async function verifyLive(slug: string, trust: Trust, flags: Flags): Promise<void> {
  if (!trust.checkpoint) throw new InputError('--live needs --checkpoint FILE');
  const client = clientFor(flags, { [slug]: trust });
  const checkpoint = await client.getCheckpoint(slug);
  const [from, to] = [trust.checkpoint, checkpoint].map((note) => readCheckpoint(note).size);
  const key = await client.getKey(slug);
  print(flags, { from, to, checkpoint, key, keyPinned: Boolean(trust.key) }, () => [
    `Verified: the server's log of ${count(to, 'entry')} extends the saved one of ${from}.`,
    keyLine(key, Boolean(trust.key)),
  ]);
}

async function savedCheckpoint(file: string): Promise<string> {
  const text = fromUtf8(await readInput(file));
  if (isEvidence(text)) return checkpointInEvidence(text);
  return /^(\{|c2sp\.org\/tlog-proof)/.test(text) ? parseReceipt(text).checkpoint : text;
}

async function verify(target: string, flags: Flags, exportFlags: z.ZodObject[]): Promise<void> {
  const { key, checkpoint, live } = parseFlags(verifySchema, flags);
  const trust = { key, checkpoint: checkpoint && (await savedCheckpoint(checkpoint)) };
  const isFolder = (await stat(target).catch(() => undefined))?.isDirectory();
  const [stray] = live || !isFolder ? exportFlags.flatMap((schema) => flagsAmong(schema, flags)) : [];
  if (stray) throw new InputError(`${stray} needs the folder of an export`);
  if (live) return verifyLive(target, trust, flags);
  return (isFolder ? verifyFolder : verifySavedReceipt)(target, trust, flags);
}

export function auditCommands(kinds: readonly CliKind[]): (program: Command) => void {
  const exportFlags = [WITNESS_FLAGS, ...kinds.flatMap((kind) => kind.VERIFY_FLAGS ?? [])];
  return (program) => {
    remote(program, 'export <slug>', 'Write a whole project to a folder')
      .requiredOption('--out <folder>', 'A new or empty folder')
      .action(async (slug: string, flags: Flags) => {
        const files = await writeExport(clientFor(flags).exportProject(slug), flags.out as string);
        print(flags, { folder: flags.out, files }, () => `Wrote ${files} files to ${flags.out}.`);
      });
    withManyWitnesses(
      remote(
        program,
        'verify <target>',
        'Check an export folder, a saved receipt or a witness’s evidence offline, or a live server',
        verifySchema,
        ...exportFlags,
      ),
    ).action((target: string, flags: Flags) => verify(target, flags, exportFlags));
  };
}
