import type { Outline } from '../../../stats/snooping/outline.ts';
import type { Blob } from '../../blob.ts';
import type { Definition } from '../definition.ts';
import type { Disclosure, StoredSummaries } from '../entries.ts';
import type { Label } from '../series/disclosure.ts';
import { storeSummary, withSpaBest } from './stored-summary.ts';

/** What a contribution's entry records of its models' scores. */
export function storeOutlines(
  definition: Definition,
  outlines: readonly Outline[],
  labels: readonly Label[],
): { summaries: StoredSummaries; leaders: Disclosure['leaders']; draws: Blob[] } {
  const { measures, holdout } = definition;
  const records = outlines.map(({ summary }) =>
    storeSummary(summary, { name: labels[summary.best.model].name, exceedances: summary.best.exceedances }),
  );
  const byMeasure = <Value>(valueAt: (m: number) => Value) =>
    Object.fromEntries(measures.map((measure, m) => [measure, valueAt(m)]));
  return {
    summaries: byMeasure((m) =>
      withSpaBest(definition, records[m].stored, labels[outlines[m].spaBest ?? 0].name),
    ),
    leaders: holdout ? byMeasure((m) => outlines[m].leaders) : undefined,
    draws: records.map((record) => record.draws),
  };
}
