import { z } from 'zod';
import { InputError } from '../../errors.ts';
import { mean } from '../regression/long-run-variance.ts';
import { BOOTSTRAP_LIMITS, drawResamples, type Resamples } from '../resampling/stationary.ts';
import { verdictShape } from '../testing/declaration.ts';
import { feeEstimator } from './fee.ts';
import { copyOf, type Market } from './market.ts';
import type { Settings } from './options.ts';
import type { Investor } from './portfolios.ts';
import { extremeReturns } from './preferences.ts';

export const bootstrapSchema = z.object({
  pValue: verdictShape.pValue,
  monteCarloError: z.number(),
  draws: z.int().describe('The resamples that have a fee'),
  meanBlockLength: z.number(),
});
export type BootstrapTest = z.output<typeof bootstrapSchema>;

/** Both arrays hold n rows of any width. A block that passes the last row goes on from the first. */
function copyResample(
  from: Float64Array,
  into: Float64Array,
  n: number,
  { blocks, offsets }: Resamples,
  draw: number,
): void {
  const width = from.length / n;
  let at = 0;
  for (let block = offsets[draw]; block < offsets[draw + 1]; block++) {
    let source = blocks[2 * block] * width;
    for (let left = blocks[2 * block + 1] * width; left > 0; left--) {
      if (source === from.length) source = 0;
      into[at++] = from[source++];
    }
  }
}

/** The fee of each resample that has one. A resample can ruin the investor, or leave a predictor constant. */
function resampledFees(market: Market, investor: Investor, resamples: Resamples, B: number): number[] {
  const estimate = feeEstimator(market, investor);
  const { copy, arrays } = copyOf(market);
  const fees: number[] = [];
  for (let draw = 0; draw < B; draw++) {
    for (const [from, into] of arrays) copyResample(from, into, market.n, resamples, draw);
    try {
      const { fee } = estimate(copy);
      if (Number.isFinite(fee)) fees.push(fee);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return fees;
}

/**
 * Section 4.2 of McCracken and Valente (2016): resample whole pairs, refit everything, and centre on the mean of the
 * draws. Centring on the sample's own fee would be wrong, as it rests on estimates from the early pairs.
 */
export function bootstrapTest(market: Market, settings: Settings, fee: number): BootstrapTest {
  const { B, seed } = settings;
  const meanBlockLength = market.n ** 0.6;
  const resamples = drawResamples({
    n: market.n,
    B: Math.max(B, BOOTSTRAP_LIMITS.minB),
    q: 1 / meanBlockLength,
    rng: 'seedrandom',
    seed,
  });
  const fees = resampledFees(market, settings, resamples, B);
  const draws = fees.length;
  if (draws < B / 2) {
    throw extremeReturns(
      'no-fee',
      `Only ${draws} of ${B} resamples have a fee: in the others the returns are too extreme for the utility, or a column is constant over a window. Choose another utility or a later split, or drop a predictor that seldom changes.`,
    );
  }
  const centre = mean(fees);
  const pValue = (1 + fees.filter((each) => each - centre >= fee).length) / (1 + draws);
  return { pValue, monteCarloError: Math.sqrt((pValue * (1 - pValue)) / draws), draws, meanBlockLength };
}
