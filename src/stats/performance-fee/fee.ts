import { type Market, SIDES, type Side, sideNames } from './market.ts';
import { type Investor, type Portfolios, portfolioBuilder } from './portfolios.ts';
import { extremeReturns } from './preferences.ts';
import { utilityOf } from './utilities.ts';

export interface Estimate extends Portfolios {
  fee: number;
}

function requireSolvent(market: Market, split: number, returns: Float64Array, side: Side): void {
  const t = returns.findIndex((R) => R <= 0);
  if (t < 0) return;
  throw extremeReturns(
    'ruinous-return',
    `Power utility needs positive gross returns, but ${market.own ? 'the portfolio from ' : ''}${sideNames(market)[side]} earns ${returns[t].toPrecision(3)} at ${market.data.place(market.start + split + t)}. Give returns in decimals, or choose another utility.`,
  );
}

/** Φ̂ of section 2, for any market of this shape. Each call writes over the portfolios of the last. */
export function feeEstimator(shape: Market, investor: Investor): (market: Market) => Estimate {
  const build = portfolioBuilder(shape, investor);
  const utility = utilityOf(investor.utility, investor.riskAversion);
  return (market) => {
    const portfolios = build(market);
    const { benchmark, candidate } = portfolios;
    if (investor.utility === 'power') {
      for (const side of SIDES) requireSolvent(market, investor.split, portfolios[side].returns, side);
    }
    return { ...portfolios, fee: utility.fee(benchmark.returns, candidate.returns) };
  };
}

/** Bounds can hold both models to the same weights throughout. */
export function areIdentical({ benchmark, candidate }: Portfolios): boolean {
  return benchmark.weights.every((weight, t) => weight === candidate.weights[t]);
}
