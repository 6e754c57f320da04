import type { Command } from 'commander';
import { z } from 'zod';
import type { LedgerClient } from '../../../sdk/client.ts';
import { ConflictError } from '../../../sdk/errors.ts';
import type { Checked } from '../../../sdk/session.ts';
import type { ForwardAppended } from '../../api/forward/state.ts';
import { type EntrantRequest, entrantRequestSchema } from '../../api/forward/writes.ts';
import { InputError, RuleError } from '../../errors.ts';
import { canonicalJson, conform } from '../../ledger/json.ts';
import { noticesOf, warned } from '../../notices.ts';
import { scalarFromText } from '../../requests/fields.ts';
import { count, quote } from '../../wording.ts';
import { remote } from '../command.ts';
import { everyItem } from '../every-item.ts';
import { type Flags, parseFlags } from '../flags.ts';
import { print, warningLines } from '../output.ts';
import { clientFor } from '../remote.ts';
import { nextText, recordedLine } from './state-text.ts';

const flagsSchema = z.object({
  params: z.array(z.string()).optional().describe("The model's parameters, each as NAME=VALUE"),
  note: entrantRequestSchema.shape.note,
});

function paramFrom(text: string): [string, unknown] {
  const [, name, value] = /^([^=]+)=(.*)$/.exec(text) ?? [];
  if (name === undefined) throw new InputError(`--params: ${quote(text)} is not of the form NAME=VALUE`);
  return [name, value && scalarFromText(value, ['number', 'boolean'])];
}

type Entered = Omit<ForwardAppended, 'receipt'> & Checked;

/** Takes a seat, unless the caller's team has entered this very entrant already, by whatever way. */
export async function enterOnce(
  client: LedgerClient,
  slug: string,
  entrant: EntrantRequest,
): Promise<Entered> {
  const test = client.forward(slug);
  try {
    return await test.enter(entrant);
  } catch (error) {
    if (!(error instanceof ConflictError && error.code === 'name-taken')) throw error;
    const had = (await everyItem((page) => test.entrants(page))).find(({ name }) => name === entrant.name);
    if (!had) throw error;
    const { name, team, params, note, entry } = had;
    if (team !== (await client.whoAmI()).team)
      throw new RuleError({ ...error.notice, message: `${error.message}, of the team ${quote(team)}` });
    if (canonicalJson({ name, params, note }) !== canonicalJson(entrant))
      throw new RuleError({
        ...error.notice,
        message: `${error.message}, with other parameters or another note. An entrant never changes`,
      });
    await test.entry(entry);
    return { index: entry, state: await test.state(), ...warned([]), replayed: true };
  }
}

async function enter(slug: string, name: string, flags: Flags): Promise<void> {
  const { params, note } = parseFlags(flagsSchema, flags);
  const entrant = { name, note, params: params && Object.fromEntries(params.map(paramFrom)) };
  const reply = await enterOnce(clientFor(flags), slug, conform(entrantRequestSchema, entrant));
  const { state } = reply;
  print(flags, reply, () => [
    recordedLine(`The entrant ${quote(name)}`, reply),
    `Seats taken: ${count(state.entrants.length)} of ${count(state.seats)}. Next round: ${nextText(state)}.`,
    ...warningLines(noticesOf(reply)),
  ]);
}

export function addEnterCommand(forward: Command): void {
  remote(forward, 'enter <slug> <name>', 'Enter a model, which takes a seat for good', flagsSchema).action(
    enter,
  );
}
