import canonicalize from 'canonicalize';
import type { z } from 'zod';
import { InputError } from '../errors.ts';
import { fromUtf8, utf8 } from '../log/bytes.ts';

/** RFC 8785: one value has one spelling, so its hash can be recomputed in any language. */
export function canonicalJson(value: unknown): string {
  const text = canonicalize(value);
  if (text === undefined) throw new TypeError('the value has no JSON form');
  return text;
}

export function canonicalBytes(value: unknown): Uint8Array {
  return utf8(canonicalJson(value));
}

export function parseJson(source: Uint8Array | string, what: string): unknown {
  if (source.length === 0) throw new InputError(`${what} is empty; it must be JSON`);
  try {
    const text = typeof source === 'string' ? source : fromUtf8(new Uint8Array(source));
    return JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (error) {
    throw new InputError(`${what} is not valid JSON: ${(error as Error).message}`);
  }
}

function describeIssue(issue: z.core.$ZodIssue): string {
  const place = issue.path
    .map((key, depth) => (typeof key === 'number' ? `[${key}]` : `${depth ? '.' : ''}${String(key)}`))
    .join('');
  const cause = issue.message.replace(
    /^Invalid input: (expected .*), received undefined$/,
    'is missing ($1)',
  );
  return place ? `${place}: ${cause}` : cause;
}

/** Checks a value against a schema, and names the first few fields at fault. */
export function conform<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  what?: string,
): z.output<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const faults = result.error.issues.slice(0, 3).map(describeIssue).join('; ').slice(0, 1000);
  throw new InputError(what ? `${what}: ${faults}` : faults);
}
