import { z } from 'zod';
import { type Found, notice } from '../../notices.ts';
import { capitalized } from '../../wording.ts';
import { verdictShape } from '../testing/declaration.ts';
import type { Subject } from './read.ts';

export const outcomeSchema = z.object({ statistic: verdictShape.statistic, pValue: verdictShape.pValue });

export const comparisonShape = {
  scored: z
    .object({ n: z.int(), first: z.string(), last: z.string() })
    .describe('The forecasts that were compared'),
  meanLoss: z.object({ benchmark: z.number(), candidate: z.number() }),
};

/** Such as: the 120 forecasts of "excess" from 1990-01 to 1999-12. */
export function scoredText({ scored, names }: Subject): string {
  const what = names.actual ? `forecasts of ${names.actual}` : 'rows';
  return `the ${scored.n} ${what} from ${scored.first} to ${scored.last}`;
}

export function sentence(text: string): string {
  return `${capitalized(text)}.`;
}

export const NOT_EQUALITY = 'That does not show that they are equally accurate.';

/** Where any estimate of a long-run variance misleads. */
export function varianceWarnings(n: number, { horizon, lags }: { horizon: number; lags: number }): Found {
  return [
    n < 30 &&
      notice(
        'short-sample',
        `There are only ${n} forecasts, and the p-value rests on a large-sample approximation.`,
      ),
    lags < horizon - 1 &&
      notice(
        'too-few-lags',
        `Errors ${horizon} rows ahead overlap for ${horizon - 1} lags, and lags is ${lags}, so the variance is likely too small and the test too ready to reject.`,
      ),
    lags > 3 &&
      lags > n / 10 &&
      notice(
        'too-many-lags',
        `${lags} lags are many for ${n} forecasts: the variance is poorly estimated, and the test tends to reject too often.`,
      ),
  ];
}
