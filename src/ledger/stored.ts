import { z } from 'zod';
import { InputError } from '../errors.ts';
import { equalBytes } from '../log/bytes.ts';
import { requireKnownFormat } from './formats.ts';
import { canonicalBytes, conform, parseJson } from './json.ts';
import { type Params, paramsListSchema } from './params.ts';
import { type Entry, type EntryOf, entrySchema, type LedgerState } from './search/entries.ts';
import { checkFormat } from './search/entry-formats.ts';

// The one door through which stored JSON comes back, from the database, an export or a receipt.

type Stored = Uint8Array | string;

/** Parses what states its own `format`, and refuses one that this version does not know. */
export function parseVersioned(stored: Stored, what: string): unknown {
  const value = parseJson(stored, what);
  requireKnownFormat((value as { format?: unknown } | null)?.format, what);
  return value;
}

/** An entry from outside, held to the schema of its format and to its one spelling. */
export function decodeEntry(bytes: Uint8Array): Entry {
  const entry = conform(entrySchema, parseVersioned(bytes, 'the entry'), 'the entry');
  checkFormat(entry);
  if (!equalBytes(canonicalBytes(entry), bytes)) throw new InputError('the entry is not canonical JSON');
  return entry;
}

/** An entry that has been through its schema already, when it was written or its receipt was checked. */
export function parseEntry<Type extends Entry['type'] = Entry['type']>(stored: Stored): EntryOf<Type> {
  return parseVersioned(stored, 'the entry') as EntryOf<Type>;
}

// The rest have the format of their project, whose first entry is always read before them.

/** The copy of the last entry's state that the database keeps beside a log. */
export function parseState(stored: Stored): LedgerState {
  return parseJson(stored, 'the state') as LedgerState;
}

/** A blob of models' names or of periods. */
export function parseLabels(stored: Stored, what: string): string[] {
  const labels = parseJson(stored, what);
  if (Array.isArray(labels) && labels.every((label) => typeof label === 'string')) return labels;
  throw new InputError(`${what} is not a list of texts`);
}

export function parseParams(stored: Stored): (Params | null)[] {
  return conform(paramsListSchema, parseJson(stored, 'the list of params'), 'the list of params');
}

/** A recorded test's reply, or what a write remembered for its idempotency key. */
export function parseRecord<Value extends object>(stored: Stored, what: string): Value {
  return conform(z.looseObject({}), parseJson(stored, what), what) as Value;
}
