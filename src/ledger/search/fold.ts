import { RuleError } from '../../errors.ts';
import type { Measure } from '../../stats/snooping/study/measures.ts';
import type { Blob, BlobSource } from '../blob.ts';
import type { ContributionHistory } from './contribution-history.ts';
import type { Definition } from './definition.ts';
import type { Action, LedgerState, StoredSummaries, Views } from './entries.ts';
import { checkClosing, checkHeldParts } from './holdout/held.ts';
import {
  checkContribution,
  checkReveal,
  checkWithdrawable,
  requireContribution,
  requireOpen,
} from './rules.ts';
import {
  type Addition,
  loadAddition,
  type Remainder,
  remainderOf,
  remaining,
} from './summaries/remainder.ts';
import { type LoadedView, loadView, mergeViews, storeView, type View } from './summaries/view.ts';

/** What the fold may look up about the entries before this one. It never reads a series. */
export interface EarlierEntries {
  definition: Definition;
  blob: BlobSource;
  history(index: number): Promise<ContributionHistory | undefined>;
  /** Needed only by a withdrawal: a maximum cannot be undone, so the rest are merged again. */
  histories(): Promise<Iterable<ContributionHistory>>;
  /** A faster way to what merging `histories` gives for the withdrawal at hand. */
  remainder?(): Promise<Remainder>;
}

export interface Step {
  state: LedgerState;
  /** The draws that the new state names and the old one did not. */
  blobs: Blob[];
}

/** Merges one measure's views, and collects the draws that result. */
class Merger {
  readonly #measure: Measure;
  readonly #source: BlobSource;
  readonly #made: Map<string, Blob>;

  constructor(measure: Measure, source: BlobSource, made: Map<string, Blob>) {
    this.#measure = measure;
    this.#source = source;
    this.#made = made;
  }

  async merge(view: View | null, addition: Addition): Promise<View> {
    const loaded = view && (await loadView(view, view.best, this.#source));
    return this.store(mergeViews(loaded, await loadAddition(addition, this.#measure, this.#source)), view);
  }

  store(loaded: LoadedView, before?: View | null): View {
    const { view, draws } = storeView(loaded);
    if (draws.sha256 !== before?.draws) this.#made.set(draws.sha256, draws);
    return view;
  }
}

type Change = (views: Views, merger: Merger, measure: Measure) => Promise<Views>;

function adding(addition: Addition, verified: boolean): Change {
  return async (views, merger) => {
    const counted = await merger.merge(views.counted, addition);
    // The other views cover a superset and a subset of the counted models, so an equal count means the same view.
    const mergeInto = (view: View | null) =>
      view?.models === views.counted?.models ? counted : merger.merge(view, addition);
    return {
      counted,
      includingWithdrawn: await mergeInto(views.includingWithdrawn),
      verifiedOnly: verified ? await mergeInto(views.verifiedOnly) : views.verifiedOnly,
    };
  };
}

function revealing({ contribution, withdrawal }: ContributionHistory, summaries: StoredSummaries): Change {
  return async (views, merger, measure) => {
    const named = (view: View | null) => {
      const nameOf = <Key extends 'best' | 'spaBest'>(key: Key) =>
        view?.[key]?.entry === contribution.index && {
          [key]: { ...view[key], name: summaries[measure]?.[key]?.name ?? null },
        };
      return view && { ...view, ...nameOf('best'), ...nameOf('spaBest') };
    };
    return {
      counted: named(views.counted),
      includingWithdrawn: named(views.includingWithdrawn),
      verifiedOnly: withdrawal
        ? views.verifiedOnly
        : await merger.merge(views.verifiedOnly, { ...contribution, summaries }),
    };
  };
}

function keepingOnly(remainder: Remainder): Change {
  return async ({ includingWithdrawn }, merger, measure) => {
    const { counted, verifiedOnly } = remainder[measure] ?? {};
    return {
      counted: counted ? merger.store(counted) : null,
      includingWithdrawn,
      verifiedOnly: verifiedOnly ? merger.store(verifiedOnly) : null,
    };
  };
}

async function changeFor(action: Action & { index: number }, earlier: EarlierEntries): Promise<Change> {
  const historyOf = async (index: number) => requireContribution(await earlier.history(index), index);
  switch (action.type) {
    case 'contribution':
      await checkContribution(action, earlier.definition, earlier.blob);
      return adding(action, action.disclosed !== undefined);
    case 'reveal': {
      const history = await historyOf(action.contribution);
      checkReveal(history, action);
      checkHeldParts(action.disclosed, earlier.definition);
      return revealing(history, action.summaries);
    }
    case 'withdrawal': {
      checkWithdrawable(await historyOf(action.contribution));
      if (earlier.remainder) return keepingOnly(await earlier.remainder());
      const rest = remaining(await earlier.histories(), action.contribution);
      return keepingOnly(await remainderOf(rest, earlier.definition.measures, earlier.blob));
    }
    case 'closing':
      checkClosing(action, earlier.definition);
      return async (views) => views;
    case 'project':
    case 'test':
      return async (views) => views;
  }
}

/**
 * The one step from a state and an action to the next state. The server takes it to write an entry,
 * and the verifier takes it again to check one.
 */
export async function fold(
  before: LedgerState | null,
  action: Action & { index: number },
  earlier: EarlierEntries,
): Promise<Step> {
  const { measures } = earlier.definition;
  if ((action.type === 'project') !== (before === null))
    throw new RuleError('the project must be the first entry, and only the first');
  if (before) requireOpen(before.closed, action.type);

  const change = await changeFor(action, earlier);
  const made = new Map<string, Blob>();
  const state: LedgerState = {
    closed: Boolean(before?.closed) || action.type === 'closing',
    adaptive:
      before?.adaptive || (action.type === 'contribution' && action.search === 'adaptive') || undefined,
    holdout: action.type === 'closing' ? action.holdout : before?.holdout,
    measures: {},
  };
  for (const measure of measures) {
    const views = before?.measures[measure] ?? {
      counted: null,
      includingWithdrawn: null,
      verifiedOnly: null,
    };
    state.measures[measure] = await change(views, new Merger(measure, earlier.blob, made), measure);
  }
  return { state, blobs: [...made.values()] };
}
