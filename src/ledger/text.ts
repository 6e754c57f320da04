import { z } from 'zod';
import { LIMITS } from './limits.ts';

// Lone surrogates have no UTF-8 form, so they could not be hashed; control characters could drive a terminal.
const UNPRINTABLE = /[\p{Cc}\p{Cs}]/u;
const UNPRINTABLE_IN_PROSE = /(?![\t\n\r])[\p{Cc}\p{Cs}]/u;

export const slugSchema = z
  .string()
  .regex(
    /^[a-z0-9][a-z0-9_-]{0,63}$/,
    'must be 1 to 64 lowercase letters, digits, hyphens or underscores, starting with a letter or digit',
  );

/** One line of a user's text: a title or a model's name. */
export const lineSchema = z
  .string()
  .max(LIMITS.nameLength)
  .refine((text) => text.trim() !== '', 'must not be blank')
  .refine((text) => !UNPRINTABLE.test(text), 'must not hold control characters or broken Unicode');

/** What lineSchema accepts, for lists too long to check by schema. */
export function isLine(text: string): boolean {
  return text.length <= LIMITS.nameLength && text.trim() !== '' && !UNPRINTABLE.test(text);
}

/** Team names appear in paths, where `.` and `..` would be resolved away and `/` would split. */
export const teamNameSchema = lineSchema
  .max(64)
  .refine((name) => name === name.trim(), 'must not start or end with a space')
  .refine((name) => !/^\.+$|[/\\]/.test(name), 'must not hold a slash or be only dots');

export const proseSchema = z
  .string()
  .max(LIMITS.textLength)
  .refine((text) => !UNPRINTABLE_IN_PROSE.test(text), 'must not hold control characters or broken Unicode');
