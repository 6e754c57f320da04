/** The finalists of a search, offered as the entrants of the forward test that follows it. */
import type { LedgerClient } from '../../../sdk/client.ts';
import { quote, quoteSome } from '../../wording.ts';
import { agrees } from '../ask.ts';
import { everyItem } from '../every-item.ts';
import type { Flags } from '../flags.ts';
import { say } from '../output.ts';
import { enterOnce } from './enter.ts';
import { recordedLine } from './state-text.ts';

export interface Finalists {
  search: string;
  /** The names of the caller's team's. */
  own: string[];
  lines: string[];
}

export async function finalistsOf(client: LedgerClient, search: string): Promise<Finalists> {
  const [{ holdout }, { team }] = await Promise.all([client.getState(search), client.whoAmI()]);
  if (!holdout?.open || holdout.finalists.length === 0) {
    const cause = !holdout
      ? 'it has no holdout'
      : holdout.open
        ? 'its holdout tested none'
        : 'it is still open';
    return { search, own: [], lines: [`The search ${search} has no finalists to offer, since ${cause}.`] };
  }
  const byTeam = new Map<string, string[]>();
  for (const each of holdout.finalists)
    byTeam.set(each.team, [...new Set([...(byTeam.get(each.team) ?? []), each.name])]);
  const lines = [...byTeam].map(([name, names]) =>
    name === team
      ? `Your finalists in ${search}: ${quoteSome(names)}.`
      : `The finalists of ${name}, which it can enter once it is a contributor: ${quoteSome(names)}.`,
  );
  return { search, own: byTeam.get(team ?? '') ?? [], lines };
}

/** A seat is taken for good, so a script enters them only if it says so. */
export async function offerFinalists(
  client: LedgerClient,
  slug: string,
  { search, own }: Finalists,
  flags: Flags,
): Promise<void> {
  const { team } = await client.whoAmI();
  const entrants = await everyItem((page) => client.forward(slug).entrants(page));
  const names = own.filter((name) => !entrants.some((each) => each.name === name && each.team === team));
  if (names.length === 0) return;
  if (!(flags.enterFinalists || (await agrees(`Enter ${quoteSome(names)}? Each takes a seat for good.`))))
    return say(
      'Run this again with --enter-finalists to enter all of yours, or choose some with forward enter.',
    );
  for (const name of names) {
    const reply = await enterOnce(client, slug, { name, note: `A finalist of the search ${search}.` });
    say(recordedLine(`The entrant ${quote(name)}`, reply));
  }
}
