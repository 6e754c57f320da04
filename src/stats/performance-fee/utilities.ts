import { mean } from '../regression/long-run-variance.ts';
import type { Settings } from './options.ts';
import { powerUtility } from './power.ts';
import type { Curve, Utility } from './preferences.ts';
import { extremeReturns } from './preferences.ts';

function meanUtility(returns: Float64Array, { value }: Curve): number {
  let sum = 0;
  for (let t = 0; t < returns.length; t++) sum += value(returns[t]);
  return sum / returns.length;
}

/** Equation 4. A fee leaves the variance alone, so it is the difference of the utilities. */
function meanVarianceUtility(gamma: number): Utility {
  const curve = (returns: Float64Array): Curve => {
    const centre = mean(returns);
    return {
      value: (R) => R - 1 - (gamma / 2) * (R - centre) * (R - centre),
      slope: (R) => 1 - gamma * (R - centre),
    };
  };
  return { curve, fee: (R0, R1) => meanUtility(R1, curve(R1)) - meanUtility(R0, curve(R0)) };
}

/** The gross return beyond which quadratic utility falls: 1/(2a). */
export function satiation(gamma: number): number {
  return 1 + 1 / gamma;
}

/**
 * R − aR², where a = γ/(2(1 + γ)) makes the relative risk aversion γ at R = 1. The fee is the root nearest 0 of
 * aΦ² + bΦ − gain, with b the mean marginal utility, in the form that does not cancel.
 */
function quadraticUtility(gamma: number): Utility {
  const a = gamma / (2 * (1 + gamma));
  const curve: Curve = { value: (R) => (R - 1) * (1 - a * (R + 1)), slope: (R) => 1 - 2 * a * R };
  return {
    curve: () => curve,
    fee(R0, R1) {
      const gain = meanUtility(R1, curve) - meanUtility(R0, curve);
      const b = curve.slope(mean(R1));
      const discriminant = b * b + 4 * a * gain;
      if (b > 0 && discriminant > 0) return (2 * gain) / (b + Math.sqrt(discriminant));
      throw extremeReturns(
        'no-fee',
        "Under quadratic utility no fee makes the portfolios equally good: the candidate's returns are too high or vary too much. Give returns in decimals, or choose another utility.",
      );
    },
  };
}

export function utilityOf(name: Settings['utility'], gamma: number): Utility {
  const utilities = {
    'mean-variance': meanVarianceUtility,
    quadratic: quadraticUtility,
    power: powerUtility,
  };
  return utilities[name](gamma);
}
