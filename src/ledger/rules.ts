import { InputError } from '../stats/errors.ts';
import type { BlobSource } from './blob.ts';
import { checkClaim } from './contradictions.ts';
import type { Definition } from './definition.ts';
import type { Action, Tallies } from './entries.ts';
import { canonicalJson } from './json.ts';
import type { Standing } from './standing.ts';

/** An action that the log's rules forbid in its present state. */
export class RuleError extends Error {
  override name = 'RuleError';
}

type ActionOf<Type> = Extract<Action, { type: Type }>;

/** A reveal may follow the closing, since it cannot change the p-value. */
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
  const parts = disclosed?.series ?? sealed?.parts;
  if (parts && parts.reduce((sum, part) => sum + part.models, 0) !== models) {
    throw new InputError(`the contribution's parts do not add up to its ${models} models`);
  }
  for (const [measure, tally] of Object.entries(summaries)) {
    if (tally.models !== models)
      throw new InputError(`the summary for ${measure} has ${tally.models} models, not ${models}`);
    if (disclosed) continue;
    if (tally.best.name !== null)
      throw new InputError(`the summary for ${measure} names a model that it does not show`);
    if (sealed && (tally.spaStatistic === null || tally.best.exceedances === null)) {
      throw new InputError(`the sealed summary for ${measure} needs spa and best.exceedances`);
    }
    checkClaim(tally, await blob(tally.draws), definition, measure);
  }
}

export function requireContribution(standing: Standing | undefined, index: number): Standing {
  if (!standing) throw new RuleError(`entry ${index} is not a contribution`);
  return standing;
}

export function checkRevealable({ contribution, reveal }: Standing, team: string): void {
  const { index } = contribution;
  if (!contribution.sealed) throw new RuleError(`contribution ${index} has no commitment to open`);
  if (reveal) throw new RuleError(`contribution ${index} was already revealed, by entry ${reveal.index}`);
  if (contribution.team !== team)
    throw new RuleError(`only ${contribution.team} may reveal contribution ${index}`);
}

function withoutNames(tallies: Tallies): string {
  return canonicalJson(
    Object.entries(tallies)
      .sort()
      .map(([measure, tally]) => [measure, { ...tally, best: tally.best.exceedances }]),
  );
}

export function checkReveal(standing: Standing, action: ActionOf<'reveal'>): void {
  checkRevealable(standing, action.team);
  if (withoutNames(action.summaries) !== withoutNames(standing.contribution.summaries)) {
    throw new InputError(
      `these models do not give the summary that contribution ${action.contribution} claimed`,
    );
  }
}

export function checkWithdrawable({ contribution, withdrawal }: Standing): void {
  if (withdrawal)
    throw new RuleError(
      `contribution ${contribution.index} was already withdrawn, by entry ${withdrawal.index}`,
    );
}
