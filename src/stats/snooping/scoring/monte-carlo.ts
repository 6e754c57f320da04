import { Random } from '../../random.ts';
import { crossMoment, demeaned, mean } from '../../regression/long-run-variance.ts';
import type { Series, Study } from '../study/inputs.ts';
import type { Measure } from '../study/measures.ts';
import { MEASURES } from '../study/measures.ts';
import { performanceOf } from '../study/performance.ts';
import { snapToGrid } from '../sums/grid.ts';
import type { ResampledMoments } from '../sums/moments.ts';
import { calibrate } from './calibration.ts';
import { allocateScores, type Scores } from './scores.ts';

/** A statistic, and the demeaned series whose mean it follows in large samples. */
interface Linearised {
  value: number;
  influence: Float64Array;
}

/** On the ledger's grid, so that a constant stays exactly constant. */
function meanOf(f: Float64Array): Linearised {
  const unit = snapToGrid(f);
  return { value: mean(f) * unit, influence: demeaned(f).map((z) => z * unit) };
}

/** By the delta method, a Sharpe ratio g moves with the mean of z − g(z² − 1)/2, where z is the standardised series. */
function sharpeOf(h: Float64Array): Linearised {
  const { value: centre, influence: deviations } = meanOf(h);
  const variance = crossMoment(deviations, deviations, 0);
  if (!(variance > 1e-9 * (variance + centre * centre))) return { value: 0, influence: deviations.fill(0) };
  const spread = Math.sqrt(variance);
  const g = centre / spread;
  return { value: g, influence: deviations.map((x) => x / spread - (g / 2) * ((x * x) / variance - 1)) };
}

function lineariser(study: Study, measure: Measure): (series: Series) => Linearised {
  const write = performanceOf(study, measure);
  const performance = (series: Series) => {
    const h = new Float64Array(series.length);
    write(series, h);
    return h;
  };
  const baseline = performance(study.benchmark);
  if (MEASURES[measure].kind === 'mean')
    return (series) => meanOf(performance(series).map((h, t) => h - baseline[t]));
  const base = sharpeOf(baseline);
  return (series) => {
    const { value, influence } = sharpeOf(performance(series));
    return { value: value - base.value, influence: influence.map((x, t) => x - base.influence[t]) };
  };
}

/** Moving sums of lags + 1 independent normals, scaled to variance 1/n. Their correlations are the Bartlett weights. */
function multipliers(random: Random, n: number, lags: number): Float64Array {
  const noise = random.normals(n + lags);
  const scale = 1 / Math.sqrt(n * (lags + 1));
  const sums = new Float64Array(n);
  let sum = noise.subarray(0, lags).reduce((total, e) => total + e, 0);
  for (let t = 0; t < n; t++) {
    sum += noise[t + lags];
    sums[t] = sum * scale;
    sum -= noise[t];
  }
  return sums;
}

/** c: on uncorrelated data, the expected Newey-West variance is 1/c² of the truth, because the mean is estimated. */
export function bartlettFactor(n: number, lags: number): number {
  let A = 0;
  for (let k = 1; k <= Math.min(lags, n - 1); k++) A += (1 - k / (lags + 1)) * (1 - k / n);
  return 1 / Math.sqrt(1 - (1 + 2 * A) / n);
}

/** The moments that each draw implies, given the draws of √n times the mean and of √n times the mean square. */
function drawnMoments(
  { value, influence }: Linearised,
  draws: { mean: Float64Array; meanSquare: Float64Array },
): ResampledMoments {
  const rootN = Math.sqrt(influence.length);
  const variance = crossMoment(influence, influence, 0);
  return {
    sample: { mean: value, meanSquare: variance + value * value, variance },
    resampled(i) {
      const [mean, meanSquare] = [draws.mean[i] / rootN, variance + draws.meanSquare[i] / rootN];
      return { mean, meanSquare, variance: meanSquare - mean * mean };
    },
  };
}

/**
 * Section III.A of Sullivan, Timmermann and White: d is drawn from N(0, Ω̂), with Ω̂ the Newey-West covariance of the
 * models. Weighting every model's series by the same multipliers gives exactly that law, without forming Ω̂ or
 * factoring it, so it may be singular and of any size.
 *
 * For a calibrated study the same multipliers also draw each model's mean square, so that every draw is studentized by
 * a spread of its own, as a resample is. On skewed data that spread moves with the mean, and a fixed one misses this.
 */
export function monteCarloScores(
  study: Study,
  series: readonly Series[],
  { B, lags, seed }: { B: number; lags: number; seed: string | number },
): Scores {
  const n = study.benchmark.length;
  const models = series.map(lineariser(study, study.measures[0]));
  const random = new Random(seed);
  const scores = allocateScores({
    models: models.length,
    B,
    calibrated: study.calibrationFactor !== undefined,
  });
  const { v, d, calibration } = scores;
  const squares = calibration ? models.map(({ influence }) => demeaned(influence.map((x) => x * x))) : [];
  const drawsOfSquares = new Float64Array(squares.length * B);
  for (let i = 0; i < B; i++) {
    const weights = multipliers(random, n, lags);
    for (let k = 0; k < models.length; k++) d[k * B + i] = n * crossMoment(models[k].influence, weights, 0);
    for (let k = 0; k < squares.length; k++)
      drawsOfSquares[k * B + i] = n * crossMoment(squares[k], weights, 0);
  }
  v.set(models.map(({ value }) => Math.sqrt(n) * value));
  if (!calibration) return scores;

  const c = bartlettFactor(n, lags);
  for (const [k, model] of models.entries()) {
    const own = (draws: Float64Array) => draws.subarray(k * B, (k + 1) * B);
    const moments = drawnMoments(model, { mean: own(d), meanSquare: own(drawsOfSquares) });
    const { kappa, deviation } = calibrate({ d: own(d), c, moments }, own(calibration.w));
    calibration.kappa[k] = kappa;
    calibration.deviation[k] = deviation;
  }
  return scores;
}
