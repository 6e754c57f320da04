import type { Disclosure, Entry, EntryOf } from './entries.ts';

/** A contribution, with what later entries did to it. */
export interface ContributionHistory {
  contribution: EntryOf<'contribution'>;
  reveal?: EntryOf<'reveal'>;
  withdrawal?: EntryOf<'withdrawal'>;
}

export const STATUSES = ['disclosed', 'sealed', 'revealed', 'imported', 'withdrawn'] as const;

export function statusOf({
  contribution,
  reveal,
  withdrawal,
}: ContributionHistory): (typeof STATUSES)[number] {
  if (withdrawal) return 'withdrawn';
  if (contribution.sealed) return reveal ? 'revealed' : 'sealed';
  return contribution.imported ? 'imported' : 'disclosed';
}

/** The history of each contribution among these entries, by index. They must come in order. */
export async function historiesOf(
  entries: AsyncIterable<Entry> | Iterable<Entry>,
): Promise<Map<number, ContributionHistory>> {
  const histories = new Map<number, ContributionHistory>();
  for await (const entry of entries) updateHistories(histories, entry);
  return histories;
}

export function updateHistories(histories: Map<number, ContributionHistory>, entry: Entry): void {
  if (entry.type === 'contribution') histories.set(entry.index, { contribution: entry });
  const history = 'contribution' in entry && histories.get(entry.contribution);
  if (history) histories.set(entry.contribution, { ...history, [entry.type]: entry });
}

/** The models that a contribution has shown, at once or by its reveal. */
export function disclosureOf(history?: ContributionHistory): Disclosure | undefined {
  return (history?.reveal ?? history?.contribution)?.disclosed;
}
