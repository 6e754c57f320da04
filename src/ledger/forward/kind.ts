import type { z } from 'zod';
import { FORMATS, type Format, has } from '../formats.ts';
import { type Entry, entrySchema } from './entries.ts';

export const SCHEMAS: Partial<Record<Format, z.ZodType<Entry>>> = Object.fromEntries(
  FORMATS.filter((ledgerFormat) => has({ ledgerFormat }, 'kind')).map((format) => [format, entrySchema]),
);

/** A round's predictions join an export when the round is scored. Those of a dropped round never do. */
export function followBlobs(): { after(entry: Entry): string[] } {
  const waiting = new Map<number, string[]>();
  const take = (round: number) => {
    const digests = waiting.get(round) ?? [];
    waiting.delete(round);
    return digests;
  };
  function opened(entry: Entry): string[] {
    switch (entry.type) {
      case 'schedule':
        for (const round of waiting.keys()) if (round >= entry.first) take(round);
        return [entry.schedule];
      case 'prediction':
        for (const { round, values } of entry.predictions) waiting.set(round, [...take(round), values]);
        return [];
      case 'outcome':
      case 'correction':
        return [entry.values, ...entry.rounds.flatMap(take)];
      default:
        return [];
    }
  }
  return { after: (entry) => [...opened(entry), ...(entry.state.standings ? [entry.state.standings] : [])] };
}
