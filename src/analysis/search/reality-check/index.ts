import type { Dataset } from '../../../stats/testing/dataset.ts';
import { type Declaration, declareTest } from '../../../stats/testing/declaration.ts';
import type { Variant } from './checked-table.ts';
import { run } from './run.ts';
import { type Options, optionsSchema, resultSchema } from './schemas.ts';
import { lines } from './words.ts';

function cost(
  { rows, columns }: Dataset,
  { B, q, method, measure, confidenceSet, calibrated }: Options,
): number {
  const perDraw =
    method === 'monte-carlo'
      ? 1.5 * rows
      : rows * (q === 'auto' ? 1 : Math.min(q, 1)) * (measure === 'sharpe' ? 2 : 1) * (calibrated ? 2 : 1);
  return (
    columns.length * (B * (perDraw + 30) + 20 * rows) +
    60 * rows * B +
    (confidenceSet ? columns.length ** 2 * B : 0)
  );
}

/** What a ledger with these settings would say of the table's models. */
export const realityCheck: Declaration<'reality-check', typeof optionsSchema, typeof resultSchema> =
  declareTest({
    name: 'reality-check',
    title: 'Reality Check',
    question: 'Does the best of many models beat the benchmark, allowing for the search?',
    options: optionsSchema,
    result: resultSchema,
    readsEveryColumn: () => true,
    cost,
    run,
    lines,
  });

/** The same test, run some other way, such as on several threads. */
export function realityCheckWith(variant: Variant): typeof realityCheck {
  return { ...realityCheck, run: (data, options) => run(data, options, variant) };
}
