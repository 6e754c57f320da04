import { InputError, RuleError } from '../../errors.ts';
import type { BlobSource } from '../blob.ts';
import { requireFeature } from '../formats.ts';
import { canonicalJson } from '../json.ts';
import type { ContributionHistory } from './contribution-history.ts';
import type { Definition } from './definition.ts';
import type { Action, StoredSummaries } from './entries.ts';
import { countModels } from './entries.ts';
import { checkHeldParts } from './holdout/held.ts';
import { checkPlausible } from './summaries/contradictions.ts';
import { keepsSpaBest } from './summaries/stored-summary.ts';

type ActionOf<Type> = Extract<Action, { type: Type }>;

/** Only a reveal may follow the closing, since it cannot change the p-value. */
export function requireOpen(closed: boolean, type: Action['type']): void {
  if (closed && type !== 'reveal') throw new RuleError(`the project is closed, and takes no ${type}`);
}

export async function checkContribution(
  action: ActionOf<'contribution'>,
  definition: Definition,
  blob: BlobSource,
): Promise<void> {
  const { disclosed, sealed, imported, summaries, models } = action;
  if ([disclosed, sealed, imported].filter(Boolean).length !== 1) {
    throw new InputError('a contribution must be exactly one of disclosed, sealed and imported');
  }
  if (!disclosed && !definition.allowSealed)
    throw new InputError('this project forbids sealed contributions: send the series');
  if (Object.keys(summaries).sort().join() !== definition.measures.toSorted().join()) {
    throw new InputError(
      `summaries: the project needs one for each of ${definition.measures.join(', ')}, and no other`,
    );
  }
  if (action.search) requireFeature(definition, 'search');
  if (disclosed) checkHeldParts(disclosed, definition);
  const parts = disclosed?.series ?? sealed?.parts;
  if (parts && countModels(parts) !== models) {
    throw new InputError(`the contribution's parts do not add up to its ${models} models`);
  }
  for (const [measure, stored] of Object.entries(summaries)) {
    if (stored.models !== models)
      throw new InputError(`the summary for ${measure} has ${stored.models} models, not ${models}`);
    if (Boolean(stored.spaBest) !== keepsSpaBest(definition, stored))
      throw new InputError(`the summary for ${measure} must have spaBest just where its format keeps one`);
    if (disclosed) continue;
    if (definition.headlineTest === 'spa' && stored.spaStatistic === null)
      throw new InputError(
        `this project's headline is SPA, and the summary for ${measure} lacks SPA's draws, so it cannot be merged. Send the series`,
      );
    if (stored.best.name !== null || typeof stored.spaBest?.name === 'string')
      throw new InputError(`the summary for ${measure} names a model that it does not show`);
    if (sealed && (stored.spaStatistic === null || stored.best.exceedances === null)) {
      throw new InputError(`the sealed summary for ${measure} needs spa and best.exceedances`);
    }
    checkPlausible(stored, await blob(stored.draws), definition, measure);
  }
}

export function requireContribution(
  history: ContributionHistory | undefined,
  index: number,
): ContributionHistory {
  if (!history) throw new RuleError(`entry ${index} is not a contribution`);
  return history;
}

export function checkRevealable({ contribution, reveal }: ContributionHistory, team: string): void {
  const { index } = contribution;
  if (!contribution.sealed) throw new RuleError(`contribution ${index} has no commitment to open`);
  if (reveal) throw new RuleError(`contribution ${index} was already revealed, by entry ${reveal.index}`);
  if (contribution.team !== team)
    throw new RuleError(`only ${contribution.team} may reveal contribution ${index}`);
}

function withoutNames(stored: StoredSummaries): string {
  return canonicalJson(
    Object.entries(stored)
      .sort()
      .map(([measure, stored]) => [
        measure,
        { ...stored, best: stored.best.exceedances, spaBest: Boolean(stored.spaBest) },
      ]),
  );
}

export function checkReveal(history: ContributionHistory, action: ActionOf<'reveal'>): void {
  checkRevealable(history, action.team);
  if (withoutNames(action.summaries) !== withoutNames(history.contribution.summaries)) {
    throw new InputError(
      `these models do not give the summary that contribution ${action.contribution} claimed`,
    );
  }
}

export function checkWithdrawable({ contribution, withdrawal }: ContributionHistory): void {
  if (withdrawal)
    throw new RuleError(
      `contribution ${contribution.index} was already withdrawn, by entry ${withdrawal.index}`,
    );
}
