import type { Outline } from '../../../stats/snooping/outline.ts';
import type { Blob } from '../../blob.ts';
import type { Definition } from '../definition.ts';
import type { Disclosure, StoredSummaries } from '../entries.ts';
import type { Label } from '../series/disclosure.ts';
import { storeSummary } from './stored-summary.ts';

/** What a contribution's entry records of its models' scores. */
export function storeOutlines(
  { measures, holdout }: Definition,
  outlines: readonly Outline[],
  labels: readonly Label[],
): { summaries: StoredSummaries; leaders: Disclosure['leaders']; draws: Blob[] } {
  const records = outlines.map(({ summary }) =>
    storeSummary(summary, { name: labels[summary.best.model].name, exceedances: summary.best.exceedances }),
  );
  const byMeasure = <Value>(valueAt: (m: number) => Value) =>
    Object.fromEntries(measures.map((measure, m) => [measure, valueAt(m)]));
  return {
    summaries: byMeasure((m) => records[m].stored),
    leaders: holdout ? byMeasure((m) => outlines[m].leaders) : undefined,
    draws: records.map((record) => record.draws),
  };
}
