import type { z } from 'zod';
import type { LogEntry } from './entry.ts';
import type { Format } from './formats.ts';
import type { Entry as ForwardEntry } from './forward/entries.ts';
import * as forward from './forward/kind.ts';
import type { Entry as SearchEntry } from './search/entries.ts';
import * as search from './search/kind.ts';

interface LedgerKind {
  /** The schema of its entries, in each format that has this kind. */
  SCHEMAS: Partial<Record<Format, z.ZodType<LogEntry>>>;
  /** Returns a function to call with each entry of a log in turn. It gives the blobs that anyone may read from then on. */
  followBlobs(): { after(entry: LogEntry): string[] };
}

export const KIND_NAMES = ['search', 'forward'] as const;
export type KindName = (typeof KIND_NAMES)[number];
/** What a project of each kind is called in a sentence. */
export const KIND_NOUNS: Record<KindName, string> = { search: 'search', forward: 'forward test' };
export type AnyEntry = SearchEntry | ForwardEntry;
export const KINDS: Record<KindName, LedgerKind> = { search, forward };

/** The kind of an entry, a definition or a reply. What states no kind belongs to a search, which was the first. */
export function kindOf(value: object): KindName {
  return (value as { kind?: KindName }).kind ?? 'search';
}
