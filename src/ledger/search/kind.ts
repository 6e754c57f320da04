import type { z } from 'zod';
import { FORMATS, type Format } from '../formats.ts';
import { type Entry, entrySchemaIn } from './entries.ts';

export const SCHEMAS: Partial<Record<Format, z.ZodType<Entry>>> = Object.fromEntries(
  FORMATS.map((format) => [format, entrySchemaIn(format)]),
);

/** Every blob that an entry names, its state's included, but for held ones. */
function openBlobsNamedBy(entry: Entry): string[] {
  const { names, params, series = [] } = ('disclosed' in entry && entry.disclosed) || {};
  const views = Object.values(entry.state.measures).flatMap((each) => Object.values(each));
  const summaries = 'summaries' in entry ? Object.values(entry.summaries) : [];
  return [
    ...(entry.type === 'project' ? Object.values(entry.definition.data) : []),
    ...(entry.type === 'test' ? [entry.data, entry.result] : []),
    ...[names, params, ...series.map((chunk) => chunk.sha256)],
    ...[...summaries, ...views].map((summary) => summary?.draws),
  ].filter((digest) => digest !== undefined);
}

/** The blobs that an entry names, but that nobody may read before the closing. */
export function heldBlobsNamedBy(entry: Entry): string[] {
  if (entry.type === 'project') return entry.definition.held ? [entry.definition.held.data] : [];
  return ('disclosed' in entry && entry.disclosed?.held?.map((chunk) => chunk.sha256)) || [];
}

export function followBlobs(): { after(entry: Entry): string[] } {
  const held: string[] = [];
  return {
    after(entry) {
      held.push(...heldBlobsNamedBy(entry));
      return [...openBlobsNamedBy(entry), ...(entry.state.closed ? held.splice(0) : [])];
    },
  };
}
