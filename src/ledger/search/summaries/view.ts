import { z } from 'zod';
import { countExceedances } from '../../../stats/snooping/p-values.ts';
import { mergeSummaries, type Summary } from '../../../stats/snooping/summary.ts';
import type { Blob, BlobSource } from '../../blob.ts';
import { countSchema } from '../../entry.ts';
import { loadSummary, type StoredSummary, storedSummarySchema, storeSummary } from './stored-summary.ts';

const placeShape = { entry: countSchema, team: z.string() };

/** The merged summary of some of a project's contributions, with the counts that give its p-values. */
export const viewSchema = storedSummarySchema.extend({
  best: storedSummarySchema.shape.best.extend(placeShape),
  spaBest: storedSummarySchema.shape.spaBest.unwrap().extend(placeShape).optional(),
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
  spaBest?: View['spaBest'];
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
    // A view's own `spaBest` already says where it is from.
    spaBest: stored.spaBest && { entry: from.entry, team: from.team, ...stored.spaBest },
    withdrawnElsewhere: stored.withdrawnElsewhere,
  };
}

function spaBestOf(views: LoadedView[]): View['spaBest'] {
  const t = ({ summary }: LoadedView) => summary.spa?.statistic ?? 0;
  const entry = ({ spaBest }: LoadedView) => spaBest?.entry ?? 0;
  return views.toSorted((a, b) => t(b) - t(a) || entry(a) - entry(b))[0].spaBest;
}

/** Order does not matter: a tie for the best model goes to the earlier entry. */
export function mergeViews(one: LoadedView | null, other: LoadedView): LoadedView {
  if (!one) return other;
  const [earlier, later] = one.leader.entry < other.leader.entry ? [one, other] : [other, one];
  return {
    summary: mergeSummaries(earlier.summary, later.summary),
    leader: later.summary.V > earlier.summary.V ? later.leader : earlier.leader,
    spaBest: spaBestOf([one, other]),
    withdrawnElsewhere: (one.withdrawnElsewhere ?? 0) + (other.withdrawnElsewhere ?? 0),
  };
}

export function storeView({ summary, leader, spaBest, withdrawnElsewhere }: LoadedView): {
  view: View;
  draws: Blob;
} {
  const { stored, draws } = storeSummary(summary, leader);
  const { spa } = summary;
  const view = {
    ...stored,
    best: leader,
    spaBest: spa ? spaBest : undefined,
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
