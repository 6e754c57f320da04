import { stat } from 'node:fs/promises';
import type { Command } from 'commander';
import { z } from 'zod';
import type { Trust } from '../../../sdk/checkpoint-tracker.ts';
import { parseReceipt, verifyReceipt } from '../../../sdk/receipts.ts';
import { citedSchema, replayExport } from '../../../sdk/verify/export.ts';
import type { ExportReader } from '../../../sdk/verify/files.ts';
import { InputError } from '../../errors.ts';
import { fromUtf8 } from '../../log/bytes.ts';
import { readCheckpoint } from '../../log/checkpoint.ts';
import { isEvidence } from '../../witness/evidence.ts';
import { count } from '../../wording.ts';
import { remote } from '../command.ts';
import { checkpointInEvidence, verifyEvidence } from '../evidence.ts';
import { folderReader } from '../export-folder.ts';
import { isZip, readInput } from '../files.ts';
import { type Flags, flagsAmong, parseFlags } from '../flags.ts';
import { type CliKind, kindFor, loadKinds } from '../kinds.ts';
import { print, say, throttled } from '../output.ts';
import { clientFor } from '../remote.ts';
import { reportWriter } from '../report-file.ts';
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

const stateSchema = citedSchema.extend({
  report: z
    .string()
    .optional()
    .describe(
      'Write a report from this replay to a file in .html, or its table alone to one in .tex or .csv',
    ),
});

function keyLine(key: string, pinned: boolean): string {
  return pinned
    ? `The key was pinned: ${key}`
    : `The key was NOT pinned, so this does not show who signed. Compare it with one that you trust, or pass --key: ${key}`;
}

async function verifyFiles(read: ExportReader, trust: Trust, flags: Flags): Promise<void> {
  const { report, ...cited } = parseFlags(stateSchema, flags);
  const write = report === undefined ? undefined : reportWriter(report, '--report');
  const progress = throttled();
  const options = await Promise.all((await loadKinds()).map((kind) => kind.verifyOptions(flags)));
  const { audit, details, entries, blob } = await replayExport(read, {
    ...trust,
    ...cited,
    ...(await witnessOptions(flags)),
    ...(Object.assign({}, ...options) as object),
    kind: 'all',
    onProgress: ({ entries, total }) => progress(`${entries} of ${total} entries`),
  });
  const { origin, size, root, later, key, witnessed } = audit;
  const { auditLines, checkedLines } = await kindFor(audit);
  const head = [
    `Verified ${origin}: ${count(size, 'entry')}, ${audit.closed ? 'closed' : 'open'}.`,
    ...(later
      ? [
          `Warning: The export goes on for ${count(later, 'more entry')}, which may change the result. Leave out --size to check those too.`,
        ]
      : []),
  ];
  const checked = [
    ...checkedLines(audit, keyLine(key, audit.keyPinned)),
    `The log's root at size ${size} is ${root}${cited.root === undefined ? '' : ', as cited'}`,
    ...(witnessed ? [witnessed.text] : []),
  ];
  const replay = {
    lines: [...head, ...checked],
    witnessed: witnessed?.text,
    keyPinned: audit.keyPinned,
    later,
  };
  await write?.({ key, size, root, entries, blob, details: await details(), replay });
  print(flags, audit, () => [...head, ...auditLines(audit, checked)]);
  if (write) say(`Wrote ${report}.`);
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
  const isArchive = !live && (await isZip(target));
  const [stray] =
    live || !(isFolder || isArchive) ? exportFlags.flatMap((schema) => flagsAmong(schema, flags)) : [];
  if (stray) throw new InputError(`${stray} needs the folder of an export, or its zip file`);
  if (live) return verifyLive(target, trust, flags);
  if (isFolder) return verifyFiles(folderReader(target), trust, flags);
  if (isArchive)
    return (await import('../export-zip.ts')).withZip(target, (read) => verifyFiles(read, trust, flags));
  return verifySavedReceipt(target, trust, flags);
}

export function auditCommands(kinds: readonly CliKind[]): (program: Command) => void {
  const exportFlags = [stateSchema, WITNESS_FLAGS, ...kinds.flatMap((kind) => kind.VERIFY_FLAGS ?? [])];
  return (program) => {
    withManyWitnesses(
      remote(
        program,
        'verify <target>',
        'Check an export, its zip file, a saved receipt or a witness’s evidence offline, or a live server',
        verifySchema,
        ...exportFlags,
      ),
    ).action((target: string, flags: Flags) => verify(target, flags, exportFlags));
  };
}
