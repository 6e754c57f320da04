import { z } from 'zod';
import { countExceedances } from '../../../stats/snooping/p-values.ts';
import { mergeSummaries, type Summary } from '../../../stats/snooping/summary.ts';
import type { Blob, BlobSource } from '../../blob.ts';
import { countSchema } from '../../entry.ts';
import { loadSummary, type StoredSummary, storedSummarySchema, storeSummary } from './stored-summary.ts';

/** The merged summary of some of a project's contributions, with the counts that give its p-values. */
export const viewSchema = storedSummarySchema.extend({
  best: storedSummarySchema.shape.best.extend({ entry: countSchema, team: z.string() }),
  /** Models that the sources of imported evidence had withdrawn. Absent when there are none. */
  withdrawnElsewhere: z.int().min(1).optional(),
  exceedances: countSchema,
  spaExceedances: z
    .strictObject({ lower: countSchema, consistent: countSchema, upper: countSchema })
    .nullable(),
});
export type View = z.infer<typeof viewSchema>;

/** A view, or one contribution, in the form that merges. */
export interface LoadedView {
  summary: Summary;
  leader: View['best'];
  withdrawnElsewhere?: number;
}

export async function loadView(
  stored: StoredSummary & Pick<View, 'withdrawnElsewhere'>,
  from: { entry: number; team: string },
  source: BlobSource,
): Promise<LoadedView> {
  return {
    summary: loadSummary(stored, await source(stored.draws)),
    leader: { ...stored.best, entry: from.entry, team: from.team },
    withdrawnElsewhere: stored.withdrawnElsewhere,
  };
}

/** Order does not matter: a tie for the best model goes to the earlier entry. */
export function mergeViews(one: LoadedView | null, other: LoadedView): LoadedView {
  if (!one) return other;
  const [earlier, later] = one.leader.entry < other.leader.entry ? [one, other] : [other, one];
  return {
    summary: mergeSummaries(earlier.summary, later.summary),
    leader: later.summary.V > earlier.summary.V ? later.leader : earlier.leader,
    withdrawnElsewhere: (one.withdrawnElsewhere ?? 0) + (other.withdrawnElsewhere ?? 0),
  };
}

export function storeView({ summary, leader, withdrawnElsewhere }: LoadedView): { view: View; draws: Blob } {
  const { stored, draws } = storeSummary(summary, leader);
  const { spa } = summary;
  const view = {
    ...stored,
    best: leader,
    withdrawnElsewhere: withdrawnElsewhere || undefined,
    exceedances: countExceedances(summary.maxima, summary.V),
    spaExceedances: spa && {
      lower: countExceedances(spa.lower, spa.statistic),
      consistent: countExceedances(spa.consistent, spa.statistic),
      upper: countExceedances(spa.upper, spa.statistic),
    },
  };
  return { view, draws };
}
