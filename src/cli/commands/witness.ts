import { randomBytes } from 'node:crypto';
import type { Command } from 'commander';
import { z } from 'zod';
import { witnessIdSchema } from '../../api/witnesses.ts';
import { InputError } from '../../errors.ts';
import { fromUtf8, toHex } from '../../log/bytes.ts';
import {
  createSigner,
  formatSignerKey,
  formatVerifierKey,
  parseSignerKey,
  parseVerifierKey,
} from '../../log/keys.ts';
import { keptSecret } from '../../store/durable-files.ts';
import { type Cosigner, cosignWith } from '../../witness/cosigner.ts';
import { relayTo } from '../../witness/relay.ts';
import { runWitness } from '../../witness/run.ts';
import type { Report } from '../../witness/witness.ts';
import { command, remote } from '../command.ts';
import { causeOf, readInput } from '../files.ts';
import { type Flags, parseFlags } from '../flags.ts';
import { pageLines, print, say } from '../output.ts';
import { clientFor } from '../remote.ts';

const STOP_SIGNALS = ['SIGTERM', 'SIGINT'] as const;

const runSchema = z.object({
  state: z.string().min(1).describe('The folder in which the witness remembers what it has seen'),
  keyFile: z.string().optional().describe('The file that `witness keygen` wrote'),
  via: z.string().optional().describe('The address of a C2SP witness, which then signs'),
  follow: z.boolean().default(false).describe('Keep running, and cosign whenever a log grows'),
});

async function keygen(name: string, flags: Flags): Promise<void> {
  const [file, seed] = [flags.out as string, randomBytes(32)];
  const secret = formatSignerKey({ name, seed }, 'witness');
  const kept = await keptSecret(file, () => secret).catch((error) => {
    throw new InputError(`cannot write ${file}: ${causeOf(error)}`);
  });
  if (kept !== secret) throw new InputError(`${file} exists already, and a key is never overwritten`);
  const key = formatVerifierKey(createSigner(name, seed, 'witness').key);
  print(flags, { file, key }, () => [
    `Wrote the secret key to ${file}. Give owners and auditors this verifier key:`,
    key,
  ]);
}

async function cosignerFor({ keyFile, via }: z.infer<typeof runSchema>): Promise<Cosigner> {
  if (via !== undefined && keyFile === undefined) return relayTo(via);
  if (keyFile === undefined || via !== undefined)
    throw new InputError('give either --key-file, to sign here, or --via, to have a C2SP witness sign');
  const { name, seed } = parseSignerKey(fromUtf8(await readInput(keyFile)).trim(), 'witness');
  const signer = createSigner(name, seed, 'witness');
  say(`Witnessing as ${formatVerifierKey(signer.key)}`);
  return cosignWith(signer);
}

function printReport(flags: Flags, report: Report): void {
  const line = `${report.slug}: ${report.message}${'evidence' in report ? ` The evidence is in ${report.evidence}` : ''}`;
  if (flags.json || report.outcome === 'cosigned') print(flags, report, () => line);
  else say(line);
}

async function run(slugs: string[], flags: Flags): Promise<void> {
  const options = parseFlags(runSchema, flags);
  const { follow } = options;
  const logKeys = ((flags.logKey ?? []) as string[]).map((key) => parseVerifierKey(key.trim()));
  const cosigner = await cosignerFor(options);
  const stop = new AbortController();
  const abort = () => stop.abort();
  if (follow) for (const signal of STOP_SIGNALS) process.once(signal, abort);
  try {
    const reports = await runWitness({
      url: flags.url as string | undefined,
      token: flags.token as string | undefined,
      slugs,
      folder: options.state,
      cosigner,
      logKeys,
      follow,
      stop,
      report: (report) => printReport(flags, report),
    });
    // A follower that is stopped during an outage has done nothing wrong.
    const bad = reports.filter(({ outcome }) => outcome !== 'cosigned' && !(follow && outcome === 'failed'));
    if (bad.length > 0) throw new InputError(`not witnessed: ${bad.map(({ slug }) => slug).join(', ')}`);
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, abort);
  }
}

export function addWitnessCommands(program: Command): void {
  const witness = program
    .command('witness')
    .description("Cosign logs as a witness, or choose a project's witnesses");
  command(
    witness,
    'keygen <name>',
    "Make a witness's key; the name, such as your host name, is shown to readers",
  )
    .requiredOption('--out <file>', 'A new file for the secret key')
    .action(keygen);
  remote(witness, 'add <slug> <key>', "Accept a witness's cosignatures").action(
    async (slug: string, key: string, flags: Flags) => {
      // A secret key that was pasted by mistake must not reach the server.
      parseVerifierKey(key.trim(), 'witness');
      print(
        flags,
        await clientFor(flags).project(slug).addWitness(key),
        ({ name, id }) => `${name} (${id}) is a witness of ${slug}.`,
      );
    },
  );
  remote(witness, 'remove <slug> <key>', 'Accept no more from a witness, given by its key or id').action(
    async (slug: string, key: string, flags: Flags) => {
      const id = witnessIdSchema.safeParse(key).data ?? toHex(parseVerifierKey(key.trim(), 'witness').id);
      print(
        flags,
        await clientFor(flags).project(slug).removeWitness(id),
        ({ name }) => `${name} is no longer a witness of ${slug}. What it signed is kept.`,
      );
    },
  );
  remote(witness, 'list <slug>', "List a project's witnesses, and what the server says that they saw").action(
    async (slug: string, flags: Flags) =>
      print(flags, await clientFor(flags).project(slug).witnesses(), (page) => [
        ...pageLines(page, {
          Key: (row) => row.key,
          Entries: (row) => row.witnessed.size,
          'Last signed': (row) => row.lastSigned ?? 'never',
        }),
        ...(page.witnessed ? [page.witnessed.text] : []),
      ]),
  );
  remote(witness, 'run <slugs...>', 'Check that each log only grew, and cosign it', runSchema)
    .option(
      '--log-key <key>',
      "A log's verifier key, once for each project (default: the first that the server shows)",
      (key, earlier: string[] = []) => [...earlier, key],
    )
    .action(run);
}
