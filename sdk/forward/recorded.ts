import type { Written } from '../../src/api/forward/writes.ts';
import { outcomesBlob, predictionsBlob, SALT_BYTES } from '../../src/ledger/forward/blobs.ts';
import type { EntryOf } from '../../src/ledger/forward/entries.ts';
import { periodFinder } from '../../src/ledger/forward/periods.ts';
import { fromHex } from '../../src/log/bytes.ts';
import type { Cells, ForwardStudy, Outcome } from '../../src/stats/forward/study.ts';

// Whether a signed entry holds the predictions or outcomes that were sent.

export interface SentPrediction {
  period?: string;
  entrant: string;
  cells: Cells;
}
export type SentOutcome = Outcome & { period: string };

export interface Sending<Item> {
  study: ForwardStudy;
  sent: readonly Item[];
  reply: Written;
  /** Periods among which those of the reply are: the whole schedule, or only themselves. */
  scheduled: readonly string[];
}

/** What was sent for each period, in the schedule's spelling. What names no period is for the one that was written. */
function byPeriod<Item extends { period?: string }>({ sent, reply, scheduled }: Sending<Item>) {
  const find = periodFinder(scheduled, [...new Set(sent.flatMap(({ period }) => period ?? []))]);
  const groups = new Map(reply.periods.map((period) => [period, [] as Item[]]));
  for (const item of sent)
    groups.get(item.period === undefined ? reply.periods[0] : scheduled[find(item.period) ?? -1])?.push(item);
  return groups;
}

/** All that was sent must be in the entry, or else be counted in the reply as passed over. */
function accountsFor({ sent, reply }: Sending<unknown>, written: number): boolean {
  return Object.values(reply.passedOver ?? {}).reduce((sum, n) => sum + n, written) === sent.length;
}

export function holdsPredictions(entry: EntryOf<'prediction'>, sending: Sending<SentPrediction>): boolean {
  const { periods, salts = [] } = sending.reply;
  const groups = byPeriod(sending);
  const written = entry.predictions.reduce((sum, { entrants }) => sum + entrants.length, 0);
  return (
    accountsFor(sending, written) &&
    periods.length === entry.predictions.length &&
    entry.predictions.every(({ period, entrants, values }, k) => {
      const sent = new Map(groups.get(period)?.map(({ entrant, cells }) => [entrant, cells]));
      const rows = entrants.flatMap((name) => sent.get(name) ?? []);
      const salt = fromHex(salts[k] ?? '', 'A salt');
      return (
        period === periods[k] &&
        salt.length === SALT_BYTES &&
        rows.length === entrants.length &&
        predictionsBlob(sending.study, salt, rows).sha256 === values
      );
    })
  );
}

/** An entry numbers these rounds, so which periods they are rests on the reply. An export shows that too. */
export function holdsOutcomes(
  entry: EntryOf<'outcome' | 'correction'>,
  sending: Sending<SentOutcome>,
): boolean {
  const rows = [...byPeriod(sending).values()].flatMap((group) => group.slice(0, 1));
  return (
    accountsFor(sending, entry.rounds.length) &&
    rows.length === entry.rounds.length &&
    outcomesBlob(sending.study, rows).sha256 === entry.values
  );
}
