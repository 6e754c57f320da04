import type { Command } from 'commander';
import type { LedgerClient } from '../../../sdk/client.ts';
import { ConflictError } from '../../../sdk/errors.ts';
import type { Checked } from '../../../sdk/session.ts';
import { roundsNeeded } from '../../analysis/forward/rounds-needed.ts';
import type { ForwardProject } from '../../api/forward/projects.ts';
import { InputError, RuleError } from '../../errors.ts';
import { definitionSchema } from '../../ledger/forward/definition.ts';
import { canonicalJson } from '../../ledger/json.ts';
import { notice, type Warned, warned } from '../../notices.ts';
import { defineProject } from '../../requests/forward/define-project.ts';
import { historyFileSchema } from '../../requests/forward/history.ts';
import { type Settled, settingsSchema } from '../../requests/forward/settle.ts';
import { count, shortened } from '../../wording.ts';
import { remote } from '../command.ts';
import { type Flags, parseFlags } from '../flags.ts';
import { aligned, print, say, warningLines } from '../output.ts';
import { clientFor } from '../remote.ts';
import { finalistsOf, offerFinalists } from './finalists.ts';
import { settleFlags } from './settings.ts';
import { projectLines, settingRows } from './settings-text.ts';
import { recordedLine } from './state-text.ts';

type Request = Settled['request'];

/** A phrase for each setting in which a project is not what a request would make. A random seed is no difference. */
function differences(project: ForwardProject, request: Request): string[] {
  const { visibility, contact, from, seed = project.seed } = request;
  const wanted: Flags = { ...defineProject(request), seed, visibility, contact, from };
  const had: Flags = { ...project, from: project.from?.slug };
  const text = (value: unknown) => (value === undefined ? 'none' : canonicalJson(value));
  return [...Object.keys(definitionSchema.shape), 'visibility', 'contact']
    .filter((name) => text(had[name]) !== text(wanted[name]))
    .map(
      (name) => `its ${name} is ${shortened(text(had[name]), 60)}, not ${shortened(text(wanted[name]), 60)}`,
    );
}

async function createOnce(
  client: LedgerClient,
  request: Request,
): Promise<ForwardProject & Warned & Checked> {
  try {
    return await client.createForward(request);
  } catch (error) {
    if (!(error instanceof ConflictError)) throw error;
    const test = client.forward(request.slug);
    // Whatever has the name may be a search, or private.
    const project = await test.project().catch(() => undefined);
    if (project?.role !== 'owner') throw error;
    const found = differences(project, request);
    if (found.length > 0)
      throw new RuleError(
        notice(
          'other-settings',
          `The forward test ${request.slug} exists, and its settings never change: ${found.join('; ')}.`,
        ),
      );
    await test.entry(0);
    return { ...project, ...warned([]), replayed: true };
  }
}

async function create(slug: string, file: string | undefined, flags: Flags): Promise<void> {
  const client = clientFor(flags);
  const { from } = parseFlags(settingsSchema, flags);
  if (flags.enterFinalists && !from) throw new InputError('--enter-finalists goes with --from SEARCH');
  const search = from === undefined ? undefined : await client.getProject(from);
  const { request, lines, circumstances } = await settleFlags(slug, { file, search }, flags);
  const definition = defineProject(request);
  const finalists = from === undefined ? undefined : await finalistsOf(client, from);
  if (flags.enterFinalists && finalists && finalists.own.length > definition.teamSeats)
    throw new InputError(
      `your team has ${count(finalists.own.length, 'finalist')}, but may take only ${count(definition.teamSeats, 'seat')}`,
    );
  // The server's own estimate knows nothing of the history.
  const needed = roundsNeeded(definition, circumstances);
  const advice = [lines, needed.text, finalists?.lines ?? []].flatMap((part) =>
    part.length ? ['', ...part] : [],
  );
  if (flags.json) say(advice.join('\n').trim());
  if (flags.dryRun)
    return print(flags, { ...request, roundsNeeded: needed }, () => [
      ...aligned(settingRows(definition)),
      ...advice,
      '',
      `This was a dry run, and ${slug} was not created.`,
    ]);

  const created = await createOnce(client, request);
  print(flags, { ...created, roundsNeeded: needed }, () => [
    recordedLine('The forward test', { ...created, index: 0 }),
    ...projectLines(created),
    ...warningLines(created.notices),
    ...advice,
  ]);
  if (finalists) await offerFinalists(client, slug, finalists, flags);
}

export function addCreateCommand(forward: Command): void {
  remote(
    forward,
    'create <slug> [history]',
    'Create a forward test; a file of past outcomes gives its series, scale and reach',
    settingsSchema,
    historyFileSchema,
  )
    .option('--enter-finalists', "With --from: enter your team's finalists")
    .option('--dry-run', 'Only show the settings, and the rounds that they need')
    .action(create);
}
