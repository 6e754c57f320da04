import { leaderOf } from '../../../stats/forward/standings.ts';
import { type Declaration, declareTest, type Figure } from '../../../stats/testing/declaration.ts';
import { isPanel } from '../../../stats/testing/panel.ts';
import { probability, pText, quantity } from '../../../wording.ts';
import { LEVEL } from '../../significance.ts';
import { run } from './run.ts';
import { optionsSchema, type Result, resultSchema } from './schemas.ts';

/** Evidence can fall to 0, which has no logarithm. */
const LEAST_DRAWN = 1e-6;

function lines({ evidence, pValue, entrants, firstSignificant }: Result): [string, string | number][] {
  const leader = entrants[leaderOf(entrants) ?? 0];
  return [
    ['Evidence', quantity(evidence)],
    ['p-value', probability(pValue)],
    ['First significant', firstSignificant ?? 'never'],
    ['Leader', `${leader.name} (adjusted ${pText(leader.adjustedPValue)})`],
    ["Leader's mean advantage", leader.advantage],
  ];
}

function figure({ path }: Result): Figure {
  return {
    title: 'The evidence after each period',
    x: 'Period',
    y: 'log₁₀ of the evidence',
    points: path.map(({ round, period, evidence }) => ({
      x: round + 1,
      y: Math.log10(Math.max(evidence, LEAST_DRAWN)),
      label: period,
    })),
    rules: [{ y: Math.log10(1 / LEVEL), label: 'p = 0.05' }],
  };
}

/** What an open-ended forward test would say of the table's models, had each row been a round. */
export const sequential: Declaration<'sequential', typeof optionsSchema, typeof resultSchema> = declareTest({
  name: 'sequential',
  title: 'Sequential test',
  question: 'Do predictions that were made in advance beat the benchmark, however often the result is read?',
  options: optionsSchema,
  result: resultSchema,
  readsEveryColumn: () => true,
  cost: ({ rows, columns }, options) =>
    rows * columns.length * ((isPanel(options) ? 200 : 2000) + 30 * options.horizon),
  run,
  lines,
  figure,
});
