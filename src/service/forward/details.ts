import { scoreIn } from '../../analysis/forward/course.ts';
import type { Snapshot } from '../../analysis/forward/state.ts';
import type { PageRequest } from '../../api/common.ts';
import type { PredictionRow, RoundRow } from '../../api/forward/details.ts';
import { valuesOf } from '../../ledger/forward/values.ts';
import type { StoredPrediction } from '../../store/forward/predictions.ts';
import { loadCells } from './predictions.ts';
import type { OpenForward } from './project.ts';
import { visibility } from './secrecy.ts';

// What the details of rounds and of entrants share.

const CELLS_PER_PAGE = 500_000;

/** A page that is shortened, if need be, so that it does not read too many values. */
export function fitted({ offset, limit }: PageRequest, cellsPerItem: number): PageRequest {
  return { offset, limit: Math.min(limit, Math.ceil(CELLS_PER_PAGE / cellsPerItem)) };
}

export function roundsIn({ book }: Snapshot, { offset, limit }: PageRequest): number[] {
  return book.rounds.slice(offset, offset + limit).map((_, k) => offset + k);
}

export function roundHeading(
  { book, now }: Snapshot,
  round: number,
): Pick<RoundRow, 'round' | 'period' | 'deadline' | 'status'> {
  const { period, deadline, closes } = book.rounds[round];
  return {
    round,
    period,
    deadline,
    status: round < book.outcomes.length ? 'scored' : now > closes ? 'due' : 'open',
  };
}

/** An entrant's part in a round. A sent benchmark has no seat. */
export interface Part {
  round: number;
  name: string;
  stored: StoredPrediction | undefined;
}

/** Gives the values only of the predictions that the caller may see. */
export async function describeParts(
  project: OpenForward,
  snapshot: Snapshot,
  parts: readonly Part[],
): Promise<Omit<PredictionRow, 'name' | 'team'>[]> {
  const maySee = await visibility(project);
  const cellsIn = await loadCells(
    project,
    parts.flatMap(({ stored }) => (stored && maySee(stored) ? stored : [])),
  );
  return parts.map(({ round, name, stored }) => {
    const [cells, seat] = [cellsIn(stored, name), snapshot.book.seatOf(name)];
    return {
      entry: stored?.index ?? null,
      values: cells ? valuesOf(project.definition, cells) : null,
      ...(seat === undefined ? { advantage: null, evidence: null } : scoreIn(snapshot, round, seat)),
    };
  });
}
