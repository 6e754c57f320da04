import type { Measure } from '../stats/snooping/inputs.ts';
import type { Blob, BlobSource } from './blob.ts';
import type { Action, LedgerState, Views } from './entries.ts';
import { mergePools, openPool, type Pool, recordPool, type View } from './view.ts';

/** An action that the log's rules forbid in its present state. */
export class RuleError extends Error {
  override name = 'RuleError';
}

/** What the fold may look up about the entries before this one. It never reads a series. */
export interface History {
  blob: BlobSource;
}

export interface Step {
  state: LedgerState;
  /** The draws that the new state names. */
  blobs: Blob[];
}

/**
 * The one step from a state and an action to the next state. The server takes it to write an entry,
 * and the verifier takes it again to check one.
 */
export async function fold(
  before: LedgerState | null,
  action: Action & { index: number },
  history: History,
): Promise<Step> {
  if (action.type === 'project') {
    if (before) throw new RuleError('a project entry can only come first');
    const empty = { counted: null, includingWithdrawn: null, verifiedOnly: null };
    const measures = Object.fromEntries(action.definition.measures.map((measure) => [measure, empty]));
    return { state: { closed: false, measures }, blobs: [] };
  }
  if (!before) throw new RuleError('the first entry must be the project');
  if (before.closed) throw new RuleError(`the project is closed, and takes no ${action.type}`);
  if (action.type === 'closing') return { state: { ...before, closed: true }, blobs: [] };

  const blobs = new Map<string, Blob>();
  const record = (pool: Pool): View => {
    const { view, draws } = recordPool(pool);
    blobs.set(draws.sha256, draws);
    return view;
  };
  const measures: LedgerState['measures'] = {};
  for (const [measure, views] of Object.entries(before.measures) as [Measure, Views][]) {
    const tally = action.summaries[measure];
    if (!tally) throw new RuleError(`the contribution has no summary for the measure ${measure}`);
    const added = await openPool(tally, { entry: action.index, team: action.team }, history.blob);
    const earlier = views.counted && (await openPool(views.counted, views.counted.best, history.blob));
    const view = record(mergePools(earlier, added));
    measures[measure] = { counted: view, includingWithdrawn: view, verifiedOnly: view };
  }
  return { state: { closed: false, measures }, blobs: [...blobs.values()] };
}
