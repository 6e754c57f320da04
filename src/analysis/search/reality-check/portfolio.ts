import { InputError } from '../../../errors.ts';
import { LEAST_GROSS_RETURN } from '../../../stats/snooping/holdout.ts';
import { type Series, type Study, studyColumn } from '../../../stats/snooping/study/inputs.ts';
import { ln } from '../../../stats/snooping/study/ln.ts';
import { quantity, quoted } from '../../../wording.ts';

/** One asset's rows: its returns, the models' weights on it, and the period of each row, counted from 0. */
export interface Asset {
  study: Study;
  batch: readonly { name: string; series: Series }[];
  at: readonly number[];
}

function ratesOf(assets: readonly Asset[], periods: readonly string[]): Float64Array {
  const rates = new Float64Array(periods.length).fill(Number.NaN);
  for (const { study, at } of assets) {
    for (const [t, row] of at.entries()) {
      const rate = study.riskFree?.[t] ?? 0;
      if (!Number.isNaN(rates[row]) && rates[row] !== rate)
        throw new InputError(`riskFree: the assets have different rates in period ${periods[row]}.`);
      rates[row] = rate;
    }
  }
  return rates;
}

/** 1 + r in each period, with r = (Σ w·(y − rf) + rf) − cost·Σ|w − w⁻|. Nobody holds an asset in a period that lacks its row. */
function grossReturns(
  assets: readonly Asset[],
  weights: readonly Series[],
  rates: Float64Array,
): Float64Array {
  const [excess, turn] = [new Float64Array(rates.length), new Float64Array(rates.length)];
  for (const [k, { study, at }] of assets.entries()) {
    const [w, y] = [weights[k], studyColumn(study, 'target')];
    for (const [t, row] of at.entries()) {
      excess[row] += w[t] * (y[t] - rates[row]);
      turn[row] += Math.abs(w[t] - (at[t - 1] === row - 1 ? w[t - 1] : 0));
      if (at[t + 1] !== row + 1 && row + 1 < rates.length) turn[row + 1] += Math.abs(w[t]);
    }
  }
  const { cost = 0 } = assets[0].study;
  return rates.map((rate, row) => 1 + (excess[row] + rate - cost * turn[row]));
}

/** In each period, equal weights on the assets that have it. */
function equalWeights(assets: readonly Asset[], rows: number): Series[] {
  const counts = new Int32Array(rows);
  for (const { at } of assets) for (const row of at) counts[row]++;
  return assets.map(({ at }) => Float64Array.from(at, (row) => 1 / counts[row]));
}

/**
 * Each model's log return over the risk-free rate in each period, and then the benchmark's. As with one asset, ruin is
 * refused in the search periods, and floored in the held ones.
 */
export function portfolioReturns(
  assets: readonly Asset[],
  {
    periods,
    searchPeriods,
    hasBenchmark,
  }: { periods: readonly string[]; searchPeriods: number; hasBenchmark: boolean },
): Float64Array[] {
  const rates = ratesOf(assets, periods);
  const returnsOf = (weights: readonly Series[], label: string) =>
    grossReturns(assets, weights, rates).map((gross, row) => {
      if (row < searchPeriods && !(gross > 0)) {
        throw new InputError(
          `${label}, period ${periods[row]}: a return of ${quantity(gross - 1)} ruins the portfolio. A weight is a fraction, so 1 is 100%`,
        );
      }
      return ln(row < searchPeriods ? gross : Math.max(gross, LEAST_GROSS_RETURN)) - ln(1 + rates[row]);
    });
  const benchmark = hasBenchmark
    ? assets.map(({ study }) => study.benchmark)
    : equalWeights(assets, periods.length);
  return [
    ...assets[0].batch.map(({ name }, k) =>
      returnsOf(
        assets.map(({ batch }) => batch[k].series),
        `model ${quoted(name)}`,
      ),
    ),
    returnsOf(benchmark, 'the benchmark'),
  ];
}
