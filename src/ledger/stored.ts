import { InputError } from '../errors.ts';
import type { LogEntry } from './entry.ts';
import { requireKnownFormat } from './formats.ts';
import { conform, parseJson } from './json.ts';
import { type Params, paramsListSchema } from './params.ts';

// All stored JSON is parsed here, whether it comes from the database, an export or a receipt.

type Stored = Uint8Array | string;

/** Parses what states its own `format`, and refuses one that this version does not know. */
export function parseVersioned(stored: Stored, what: string): unknown {
  const value = parseJson(stored, what);
  requireKnownFormat((value as { format?: unknown } | null)?.format, what);
  return value;
}

/** An entry that has been through its schema already, when it was written or its receipt was checked. */
export function parseEntry<Parsed extends LogEntry = LogEntry>(stored: Stored): Parsed {
  return parseVersioned(stored, 'the entry') as Parsed;
}

// The rest have the format of their project, whose first entry is always read before them.

/** A blob of models' names or of periods. */
export function parseLabels(stored: Stored, what: string): string[] {
  const labels = parseJson(stored, what);
  if (Array.isArray(labels) && labels.every((label) => typeof label === 'string')) return labels;
  throw new InputError(`${what} is not a list of texts`);
}

export function parseParams(stored: Stored): (Params | null)[] {
  return conform(paramsListSchema, parseJson(stored, 'the list of params'), 'the list of params');
}

/** A log's last state, a recorded test's reply, or what a write remembered for its idempotency key. */
export function parseRecord<Value extends object>(stored: Stored, what: string): Value {
  const value = parseJson(stored, what);
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    throw new InputError(`${what} is not an object`);
  return value as Value;
}
