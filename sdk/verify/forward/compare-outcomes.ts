import { z } from 'zod';
import { outcomeFileSchema } from '../../../src/api/forward/files.ts';
import { advised, InputError, VerificationError } from '../../../src/errors.ts';
import type { BlobSource } from '../../../src/ledger/blob.ts';
import type { Book } from '../../../src/ledger/forward/book.ts';
import type { Definition } from '../../../src/ledger/forward/definition.ts';
import { periodFinder } from '../../../src/ledger/forward/periods.ts';
import { outcomeReader } from '../../../src/ledger/forward/round-data.ts';
import { conform } from '../../../src/ledger/json.ts';
import { notice, optionsOf, remedy, type Warned, warned } from '../../../src/notices.ts';
import { type OutcomeTable, readOutcomeFile } from '../../../src/requests/forward/outcome-file.ts';
import type { Reading } from '../../../src/tables/reading.ts';
import { count, quantity, quote, quoteSome } from '../../../src/wording.ts';
import type { TableFile } from '../../file-form.ts';

export const comparisonSchema = outcomeFileSchema.extend({
  tolerance: z
    .number()
    .min(0)
    .optional()
    .describe(
      "How far a posted outcome may lie from the file's, in its own unit. By default, only rounding error",
    ),
});
export type AuditorsOutcomes = TableFile & z.infer<typeof comparisonSchema>;

export interface OutcomeComparison extends Warned {
  /** How many scored rounds the file has in full. They agree with it. */
  covered: number;
  /** The periods of the other scored rounds. Whatever the file has of them agrees. */
  notCovered: string[];
  largestDifference: number;
  reading?: Reading;
}

/**
 * Two ways to work out a return from the same prices differ by a few parts in 10¹⁶ of 1 + r, and a spreadsheet keeps 15 digits.
 * Prices that were rounded or adjusted otherwise differ by far more, but so would a tilt that decides a test: 0.0001 a day
 * is 2.5% a year. So only an auditor may allow that, and the result says how much was used.
 */
const ROUNDING = 1e-12;
const MOST_SHOWN = 3;

/** The scored rounds that a file's rows are of, in the schedule's order. */
function matchRows(book: Book, { outcomes }: OutcomeTable) {
  const periodsOf = (items: readonly { period: string }[]) => items.map(({ period }) => period);
  const find = periodFinder(periodsOf(book.rounds), periodsOf(outcomes));
  const rows = outcomes
    .map((own) => ({ own, round: find(own.period) ?? Infinity }))
    .filter(({ round }) => round < book.outcomes.length);
  return rows.sort((a, b) => a.round - b.round);
}

async function compare(
  { definition, book, blob }: Log,
  table: OutcomeTable,
  { tolerance = 0, levels, price, riskFree }: z.infer<typeof comparisonSchema>,
): Promise<OutcomeComparison> {
  const areReturns = definition.input === 'weight' || levels || price !== undefined;
  // A file with no risk-free rate reads as one of 0, which says nothing about the posted one.
  const hasRate = riskFree !== undefined || table.outcomes.some((own) => own.riskFree !== 0);
  const outcomeOf = outcomeReader(definition, blob);
  const covered = new Set<number>();
  const differences: string[] = [];
  let [compared, differing, largestDifference, unseenRates] = [0, 0, 0, 0];
  for (const { own, round } of matchRows(book, table)) {
    const posted = await outcomeOf(book.outcomes[round]);
    let isWhole = true;
    const compareOne = (what: () => string, x: number, y: number) => {
      if (Number.isNaN(y)) {
        isWhole &&= Number.isNaN(x);
        return;
      }
      const gap = Math.abs(x - y);
      compared++;
      if (gap > largestDifference) largestDifference = gap;
      if (gap <= tolerance + ROUNDING * (Math.abs(x) + (areReturns ? 1 : 0))) return;
      if (differing++ >= MOST_SHOWN) return;
      differences.push(
        `In period ${quote(book.rounds[round].period)}, ${what()}: entry ${book.outcomes[round].entry} posted ${Number.isNaN(x) ? 'no value' : x}, and the file has ${y}.`,
      );
    };
    for (const [k, name] of definition.series.entries())
      compareOne(() => `series ${quote(name)}`, posted.values[k], own.values[k]);
    if (hasRate) compareOne(() => 'the risk-free rate', posted.riskFree, own.riskFree);
    else if (posted.riskFree !== 0) unseenRates++;
    if (isWhole) covered.add(round);
  }

  if (differing > 0) {
    const most = differing > 1 && largestDifference > 0 ? `, by up to ${quantity(largestDifference)}` : '';
    throw new VerificationError(
      notice(
        'outcomes-differ',
        `The log is intact, but it differs from the file in ${count(differing, 'value')}${most}. ${differences.join(' ')}`,
        remedy('tolerance', 'allows for a source that rounds or adjusts differently'),
      ),
    );
  }
  const scored = book.rounds.slice(0, book.outcomes.length).map(({ period }) => period);
  if (compared === 0 && scored.length > 0) {
    const periods = table.outcomes.map(({ period }) => period);
    throw new InputError(
      notice(
        'nothing-compared',
        `The file has no value for any scored round. Its periods are ${quoteSome(periods, 3)}, and the rounds' are ${quoteSome(scored, 3)}.`,
      ),
    );
  }
  const unseen = notice(
    'risk-free-not-compared',
    `The file has no risk-free rate, so the one posted for ${count(unseenRates, 'round')} was not compared.`,
    remedy('riskFree', 'gives yours'),
  );
  return {
    covered: covered.size,
    notCovered: scored.filter((_, round) => !covered.has(round)),
    largestDifference,
    reading: table.reading,
    ...warned([...table.notices, unseenRates > 0 && unseen]),
  };
}

type Log = { definition: Definition; book: Book; blob: BlobSource };

/** Holds the posted outcomes, as they stand after any corrections, against an auditor's own data. */
export function compareOutcomes(
  log: Log,
  { file, fileName, ...given }: AuditorsOutcomes,
): Promise<OutcomeComparison> {
  return advised({ accepts: optionsOf(comparisonSchema), given }, async () => {
    const options = conform(comparisonSchema.strict(), given, 'outcomes');
    return compare(log, await readOutcomeFile(file, log.definition, { ...options, fileName }), options);
  });
}
