import { drawResamples } from '../src/stats/resampling/stationary.ts';
import { countExceedances, pValue } from '../src/stats/snooping/p-values.ts';
import { createScorer } from '../src/stats/snooping/scoring/scorer.ts';
import { eachModel } from '../src/stats/snooping/scoring/scores.ts';
import { defineStudy } from '../src/stats/snooping/study/define.ts';
import type { Market } from './prices.ts';
import type { Rule } from './rules/index.ts';

export const PAPER_BOOTSTRAP = { rng: 'ran2', seed: -3689471, B: 500, q: 0.1 } as const;
const GROUP = 256;

/** All that the paper's recursion (15) keeps of a search. Leads are in mean daily log return over buy-and-hold. */
export interface Search {
  rules: number;
  best: { name: string; lead: number; naivePValue: number };
  /** The largest recentred lead in each resample. */
  maxima: Float64Array;
}

export function dailyReturns({ prices: { close }, first }: Pick<Market, 'prices' | 'first'>): number[] {
  return Array.from(close.subarray(first), (price, k) => price / close[first + k - 1] - 1);
}

export function joinSearches(searches: readonly Search[]): Search {
  const maxima = new Float64Array(PAPER_BOOTSTRAP.B).fill(Number.NEGATIVE_INFINITY);
  const joined = { rules: 0, best: { name: '', lead: Number.NEGATIVE_INFINITY, naivePValue: 1 }, maxima };
  for (const search of searches) {
    joined.rules += search.rules;
    if (search.best.lead > joined.best.lead) joined.best = search.best;
    for (let i = 0; i < maxima.length; i++) maxima[i] = Math.max(maxima[i], search.maxima[i]);
  }
  return joined;
}

/** The Reality Check's p-value for the best rule, or for a rule with another lead. */
export function adjustedPValue({ best, maxima }: Search, lead = best.lead): number {
  return pValue(countExceedances(maxima, lead), maxima.length);
}

/** Scores rules as the demo's first project does, without a ledger. Only a group of them is in memory at once. */
export function searcherOf(target: readonly number[]): (rules: Iterable<Rule>) => Search {
  const n = target.length;
  const study = defineStudy({ input: 'position', n, target, measures: ['mean'] });
  const scorer = createScorer(study, drawResamples({ n, ...PAPER_BOOTSTRAP }));
  const scoreGroup = (group: readonly Rule[]): Search[] =>
    Array.from(eachModel(scorer.score(group.map((rule) => rule.values))[0]), ({ v, draws }, k) => ({
      rules: 1,
      best: {
        name: group[k].name,
        lead: v / Math.sqrt(n),
        naivePValue: pValue(countExceedances(draws, v), draws.length),
      },
      maxima: draws.map((draw) => draw / Math.sqrt(n)),
    }));
  return (rules) => {
    let search = joinSearches([]);
    for (const group of groupsOf(rules)) search = joinSearches([search, ...scoreGroup(group)]);
    return search;
  };
}

function* groupsOf(rules: Iterable<Rule>): Iterable<Rule[]> {
  const group: Rule[] = [];
  for (const rule of rules) if (group.push(rule) === GROUP) yield group.splice(0);
  if (group.length > 0) yield group;
}
