import { RuleError } from '../../../errors.ts';
import type { Measure } from '../../../stats/snooping/study/measures.ts';
import type { BlobSource } from '../../blob.ts';
import type { ContributionHistory } from '../contribution-history.ts';
import type { StoredSummaries } from '../entries.ts';
import { type LoadedView, loadView, mergeViews } from './view.ts';

/** A contribution's summaries, and whose they are. */
export interface Addition {
  summaries: StoredSummaries;
  index: number;
  team: string;
  imported?: { withdrawn: number };
}

/**
 * The two views that a withdrawal changes, over some of the contributions that remain. A merge takes maxima and
 * adds whole numbers, so remainders give the same bits however they are grouped.
 */
export type Remainder = Partial<Record<Measure, { counted: LoadedView; verifiedOnly: LoadedView | null }>>;

export function loadAddition(
  { summaries, index, team, imported }: Addition,
  measure: Measure,
  source: BlobSource,
): Promise<LoadedView> {
  const stored = summaries[measure];
  if (!stored) throw new RuleError(`contribution ${index} has no summary for ${measure}`);
  return loadView({ ...stored, withdrawnElsewhere: imported?.withdrawn }, { entry: index, team }, source);
}

export function mergeRemainders(one: Remainder, other: Remainder): Remainder {
  const merged = { ...one };
  for (const measure of Object.keys(other) as Measure[]) {
    const [a, b] = [one[measure], other[measure]];
    if (!b) continue;
    const counted = mergeViews(a?.counted ?? null, b.counted);
    const allVerified = b.verifiedOnly === b.counted && a?.verifiedOnly === a?.counted;
    const verified = a?.verifiedOnly ?? null;
    merged[measure] = {
      counted,
      verifiedOnly: allVerified ? counted : b.verifiedOnly ? mergeViews(verified, b.verifiedOnly) : verified,
    };
  }
  return merged;
}

/** The contributions that still count once the one at index `without` is withdrawn. */
export function remaining(histories: Iterable<ContributionHistory>, without: number): ContributionHistory[] {
  return [...histories].filter(
    ({ contribution, withdrawal }) => !withdrawal && contribution.index !== without,
  );
}

export async function remainderOf(
  histories: readonly ContributionHistory[],
  measures: readonly Measure[],
  source: BlobSource,
): Promise<Remainder> {
  let merged: Remainder = {};
  for (const { contribution, reveal } of histories) {
    const addition = { ...contribution, summaries: (reveal ?? contribution).summaries };
    for (const measure of measures) {
      const counted = await loadAddition(addition, measure, source);
      const verifiedOnly = contribution.disclosed || reveal ? counted : null;
      merged = mergeRemainders(merged, { [measure]: { counted, verifiedOnly } });
    }
  }
  return merged;
}
