import type { Entry, EntryOf } from './entries.ts';

/** A contribution, with what later entries did to it. */
export interface Standing {
  contribution: EntryOf<'contribution'>;
  reveal?: EntryOf<'reveal'>;
  withdrawal?: EntryOf<'withdrawal'>;
}

export const STATUSES = ['disclosed', 'sealed', 'revealed', 'imported', 'withdrawn'] as const;

export function statusOf({ contribution, reveal, withdrawal }: Standing): (typeof STATUSES)[number] {
  if (withdrawal) return 'withdrawn';
  if (contribution.sealed) return reveal ? 'revealed' : 'sealed';
  return contribution.imported ? 'imported' : 'disclosed';
}

/** The standing of each contribution among these entries, by index. They must come in order. */
export async function standingsOf(
  entries: AsyncIterable<Entry> | Iterable<Entry>,
): Promise<Map<number, Standing>> {
  const standings = new Map<number, Standing>();
  for await (const entry of entries) updateStandings(standings, entry);
  return standings;
}

export function updateStandings(standings: Map<number, Standing>, entry: Entry): void {
  if (entry.type === 'contribution') standings.set(entry.index, { contribution: entry });
  const standing = 'contribution' in entry ? standings.get(entry.contribution) : undefined;
  if (standing && entry.type === 'reveal') standing.reveal = entry;
  if (standing && entry.type === 'withdrawal') standing.withdrawal = entry;
}
