import { InputError } from '../../errors.ts';
import { notice, type Warned, warned } from '../../notices.ts';
import { mean } from '../regression/long-run-variance.ts';
import { type BootstrapSettings, drawResamples, type Resamples } from '../resampling/stationary.ts';
import { countExceedances, pValue } from './p-values.ts';
import { calibrationFactor } from './scoring/calibration.ts';

// Sullivan, Timmermann and White, equations 10 to 13: the measure is any function g of the means of several series.

type Moments = readonly ArrayLike<number>[];

export interface FunctionOfMeans extends Partial<Omit<BootstrapSettings, 'n'>> {
  /** For each model, the series whose means go into g. */
  models: Record<string, Moments>;
  benchmark: Moments;
  /** Larger is better. It should be smooth near the sample's means. */
  g(means: readonly number[]): number;
  /** Widens the draws by the factor c, as the Reality Check does by default. */
  calibrated?: boolean;
}

export interface FunctionOfMeansResult extends Warned {
  pValue: number;
  V: number;
  maxima: number[];
  /** `advantage` is g of the model less g of the benchmark. */
  best: { name: string; advantage: number; naivePValue: number };
}

/** Equations 11 and 13: the mean over the sample, and then over each resample. */
function meansOf(series: ArrayLike<number>, { n, B, blocks, offsets }: Resamples): Float64Array {
  const centre = mean(series);
  // Running totals over two laps, since a block may wrap. Centred, they stay small and lose few digits.
  const totals = new Float64Array(2 * n + 1);
  for (let t = 0; t < 2 * n; t++) totals[t + 1] = totals[t] + (series[t % n] - centre);
  const means = new Float64Array(B + 1).fill(centre);
  const isZero = zeroTest(series);
  for (let i = 0; i < B; i++) {
    let sum = 0;
    let zero = true;
    for (let k = 2 * offsets[i]; k < 2 * offsets[i + 1]; k += 2) {
      sum += totals[blocks[k] + blocks[k + 1]] - totals[blocks[k]];
      zero &&= isZero(blocks[k], blocks[k + 1]);
    }
    means[i + 1] = zero ? 0 : centre + sum / n;
  }
  return means;
}

/** Whether a block holds only zeros, which rounding would turn into a tiny mean that g might divide by. */
function zeroTest(series: ArrayLike<number>): (start: number, length: number) => boolean {
  const others = new Uint32Array(2 * series.length + 1);
  for (let t = 1; t < others.length; t++)
    others[t] = others[t - 1] + Number(series[(t - 1) % series.length] !== 0);
  return (start, length) => others[start + length] === others[start];
}

/** White's Reality Check by the measure g. A resample in which g is not finite counts against the best model. */
export function realityCheckOfMeans(request: FunctionOfMeans): FunctionOfMeansResult {
  const {
    models,
    benchmark,
    g,
    calibrated = true,
    q = 0.1,
    B = 1000,
    rng = 'seedrandom',
    seed = 1,
  } = request;
  const n = benchmark[0]?.length ?? 0;
  const resamples = drawResamples({ n, B, q, rng, seed });
  const c = calibrated ? calibrationFactor(n, q) : 1;

  function measure(label: string, moments: Moments): Float64Array {
    if (moments.length !== benchmark.length || moments.some((series) => series.length !== n))
      throw new InputError(`${label} must have ${benchmark.length} series of ${n} values.`);
    for (const [k, series] of moments.entries()) {
      const gap = Array.from(series).findIndex((value) => !Number.isFinite(value));
      if (gap >= 0)
        throw new InputError(`${label}, series ${k + 1}, row ${gap + 1}: the value is not a finite number.`);
    }
    const means = moments.map((series) => meansOf(series, resamples));
    const values = means[0].map((_, i) => g(means.map((each) => each[i])));
    if (!Number.isFinite(values[0])) throw new InputError(`${label} has g = ${values[0]} over the sample.`);
    return values;
  }

  const base = measure('The benchmark', benchmark);
  const maxima = new Float64Array(B).fill(-Infinity);
  let best: { name: string; advantage: number; draws: Float64Array } | undefined;
  for (const [name, moments] of Object.entries(models)) {
    const f = measure(`Model ${JSON.stringify(name)}`, moments).map((value, i) => value - base[i]);
    const draws = f
      .subarray(1)
      .map((value) => (Number.isFinite(value) ? c * Math.sqrt(n) * (value - f[0]) : Infinity));
    for (let i = 0; i < B; i++) maxima[i] = Math.max(maxima[i], draws[i]);
    if (!best || f[0] > best.advantage) best = { name, advantage: f[0], draws };
  }
  if (!best) throw new InputError('There are no models.');
  const V = Math.sqrt(n) * best.advantage;
  const undefinedIn = countExceedances(maxima, Infinity);
  return {
    pValue: pValue(countExceedances(maxima, V), B),
    V,
    maxima: Array.from(maxima),
    best: {
      name: best.name,
      advantage: best.advantage,
      naivePValue: pValue(countExceedances(best.draws, V), B),
    },
    ...warned([
      undefinedIn > 0 &&
        notice(
          'not-finite',
          `g is not finite in ${undefinedIn} of the ${B} resamples, which count against the best model.`,
        ),
    ]),
  };
}

/** Sortino's ratio: the mean return above a floor, over the root mean square of the shortfalls below it. */
export const sortino = {
  series(returns: ArrayLike<number>, floor = 0): Float64Array[] {
    const excess = Float64Array.from(returns, (value) => value - floor);
    return [excess, excess.map((value) => Math.min(value, 0) ** 2)];
  },
  /** Cash at the floor has a ratio of 0. */
  g: ([excess, shortfall]: readonly number[]): number => (excess === 0 ? 0 : excess / Math.sqrt(shortfall)),
};
