import { z } from 'zod';
import { ledgerFormatSchema, type Versioned } from './formats.ts';
import type { descriptionShape } from './settings.ts';
import { teamNameSchema } from './text.ts';

// What every log has, whatever kind of project fills it.

export const countSchema = z.int().min(0);

export const headerShape = {
  format: ledgerFormatSchema,
  index: countSchema,
  time: z.iso.datetime(),
  team: teamNameSchema,
};

export interface LogState {
  closed: boolean;
}

export interface LogEntry extends z.infer<z.ZodObject<typeof headerShape>> {
  /** Absent before format 3, when every project was a search. */
  kind?: string;
  type: string;
  /** The state after this entry. */
  state: LogState;
}

export interface LogDefinition extends Versioned, z.infer<z.ZodObject<typeof descriptionShape>> {
  kind?: string;
  slug: string;
  title: string;
}

/** Entry 0. */
export interface ProjectEntry<Definition extends LogDefinition = LogDefinition> extends LogEntry {
  origin: string;
  definition: Definition;
}

/** Times are compared as instants, to the millisecond: their text may have any number of decimals. */
export function isBefore(time: string, other: string): boolean {
  return Date.parse(time) < Date.parse(other);
}

/** A clock can be set back, and two servers' clocks differ, but a log's times never decrease. */
export function timeAfter(previous: string | undefined, clock: number): string {
  const now = new Date(clock).toISOString();
  return previous !== undefined && isBefore(now, previous) ? previous : now;
}
