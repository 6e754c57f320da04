import { z } from 'zod';
import { InputError } from '../errors.ts';
import { equalBytes } from '../log/bytes.ts';
import { headerShape, type LogEntry } from './entry.ts';
import { canonicalBytes, conform } from './json.ts';
import { type AnyEntry, KINDS, kindOf } from './kinds.ts';
import { parseVersioned } from './stored.ts';

const versionSchema = z.object({ format: headerShape.format, kind: z.enum(Object.keys(KINDS)).optional() });

function conformEntry(value: unknown): AnyEntry {
  const version = conform(versionSchema, value, 'the entry');
  const schema = KINDS[kindOf(version)].SCHEMAS[version.format];
  if (!schema) throw new InputError(`the entry: format ${version.format} has no such kind of project`);
  return conform(schema, value, 'the entry') as AnyEntry;
}

/** An entry from outside, held to the schema of its kind and format, and to its one spelling. */
export function decodeEntry(bytes: Uint8Array): AnyEntry {
  const entry = conformEntry(parseVersioned(bytes, 'the entry'));
  if (!equalBytes(canonicalBytes(entry), bytes)) throw new InputError('the entry is not canonical JSON');
  return entry;
}

/** It is checked on the way in, because an entry that no reader accepts could never be taken out again. */
export function encodeEntry(entry: LogEntry): Uint8Array {
  return canonicalBytes(conformEntry(entry));
}
