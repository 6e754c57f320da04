import { Random } from '../../random.ts';
import { crossMoment, demeaned, mean } from '../../regression/long-run-variance.ts';
import type { Series, Study } from '../study/inputs.ts';
import { MEASURES } from '../study/measures.ts';
import { performanceOf } from '../study/performance.ts';
import { snapToGrid } from '../sums/grid.ts';
import type { ResampledMoments } from '../sums/moments.ts';
import { calibrate, flooredDeviation } from './calibration.ts';
import { allocateScores, type Scores } from './scores.ts';

interface Simulation {
  B: number;
  lags: number;
  seed: string | number;
}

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

/** A series' Sharpe ratio g, and its deviations from its mean. Undefined if it does not vary. */
function ratioOf(h: Float64Array): { g: number; deviations: Float64Array; variance: number } | undefined {
  const { value: centre, influence: deviations } = meanOf(h);
  const variance = crossMoment(deviations, deviations, 0);
  if (!(variance > 1e-9 * (variance + centre * centre))) return undefined;
  return { g: centre / Math.sqrt(variance), deviations, variance };
}

/** By the delta method, a Sharpe ratio g moves with the mean of z − g(z² − 1)/2, where z is the standardised series. */
function sharpeOf(h: Float64Array): Linearised {
  const ratio = ratioOf(h);
  if (!ratio) return { value: 0, influence: h.fill(0) };
  const { g, deviations, variance } = ratio;
  const spread = Math.sqrt(variance);
  return { value: g, influence: deviations.map((x) => x / spread - (g / 2) * ((x * x) / variance - 1)) };
}

function lineariser(baseline: Float64Array, isRatio: boolean): (h: Float64Array) => Linearised {
  if (!isRatio) return (h) => meanOf(h.map((x, t) => x - baseline[t]));
  const base = sharpeOf(baseline);
  return (h) => {
    const { value, influence } = sharpeOf(h);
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

/** For each of some demeaned columns, B draws of √n times its mean. */
function drawMeans(columns: readonly Float64Array[], { B, lags, seed }: Simulation): Float64Array[] {
  const random = new Random(seed);
  const draws = columns.map(() => new Float64Array(B));
  for (let i = 0; i < B && columns.length > 0; i++) {
    const n = columns[0].length;
    const weights = multipliers(random, n, lags);
    for (let k = 0; k < columns.length; k++) draws[k][i] = n * crossMoment(columns[k], weights, 0);
  }
  return draws;
}

const squaresOf = (column: Float64Array): Float64Array => demeaned(column.map((x) => x * x));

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

/** One model's v and d, and the variance by which a calibrated score is studentized. */
interface Drawn {
  v: number;
  d: Float64Array;
  moments?: ResampledMoments;
}

function drawLinearised(models: readonly Linearised[], simulation: Simulation, calibrated: boolean): Drawn[] {
  const columns = models.map(({ influence }) => influence);
  const draws = drawMeans(calibrated ? [...columns, ...columns.map(squaresOf)] : columns, simulation);
  return models.map((model, k) => ({
    v: Math.sqrt(model.influence.length) * model.value,
    d: draws[k],
    moments: calibrated
      ? drawnMoments(model, { mean: draws[k], meanSquare: draws[models.length + k] })
      : undefined,
  }));
}

/**
 * The delta method's draws are symmetric, which a Sharpe ratio of skewed returns is not. So this draws the mean and the
 * variance of each standardised series u, and takes their ratio as a resample would. It studentizes by S, the variance
 * of u − u⁰, which in a draw is that of the two series standardised again.
 */
function drawRatios(performances: readonly Float64Array[], simulation: Simulation): Drawn[] {
  const rootN = Math.sqrt(performances[0].length);
  const all = performances.map((h) => {
    const { g = 0, deviations = h.fill(0), variance = 0 } = ratioOf(h) ?? {};
    const spread = Math.sqrt(variance) || 1;
    return { value: g, influence: deviations.map((x) => x / spread), varies: variance > 0 };
  });
  const [benchmark, ...models] = all;
  const gaps = (benchmark.varies ? models : []).map(({ influence }) => ({
    value: 0,
    influence: influence.map((u, t) => u - benchmark.influence[t]),
  }));
  const columns = [...all, ...gaps].map(({ influence }) => influence);
  const draws = drawMeans([...columns.slice(0, all.length), ...columns.map(squaresOf)], simulation);
  const [base, ...own] = all.map((series, k) => {
    const { resampled } = drawnMoments(series, { mean: draws[k], meanSquare: draws[all.length + k] });
    const deviations = draws[k].map((_, i) => flooredDeviation(resampled(i).variance, 1));
    return { deviations, ratios: deviations.map((spread, i) => (series.value + resampled(i).mean) / spread) };
  });
  return own.map(({ deviations, ratios }, k) => {
    const gain = models[k].value - benchmark.value;
    const d = ratios.map((ratio, i) => rootN * (ratio - base.ratios[i] - gain));
    const of = (variance: number) => ({ mean: 0, meanSquare: 1, variance });
    if (!(models[k].varies && benchmark.varies)) {
      const sample = of(Number(models[k].varies || benchmark.varies));
      return { v: rootN * gain, d, moments: { sample, resampled: () => sample } };
    }
    const mean = draws[k + 1].map((draw, i) => draw - draws[0][i]);
    const gap = drawnMoments(gaps[k], { mean, meanSquare: draws[2 * all.length + k] });
    const resampled = (i: number) => {
      const [a, b] = [deviations[i], base.deviations[i]];
      return of((gap.resampled(i).variance - (a - b) * (a - b)) / (a * b));
    };
    return { v: rootN * gain, d, moments: { sample: of(gap.sample.variance), resampled } };
  });
}

/**
 * Section III.A of Sullivan, Timmermann and White: d is drawn from N(0, Ω̂), with Ω̂ the Newey-West covariance of the
 * models. Weighting every model's series by the same multipliers gives exactly that law, without forming Ω̂ or
 * factoring it, so it may be singular and of any size.
 *
 * For a calibrated study the same multipliers also draw each model's mean square, so that every draw is studentized by
 * a spread of its own, as a resample is. On skewed data that spread moves with the mean, and a fixed one misses this.
 */
export function monteCarloScores(study: Study, series: readonly Series[], simulation: Simulation): Scores {
  const { B, lags } = simulation;
  const n = study.benchmark.length;
  const [measure] = study.measures;
  const write = performanceOf(study, measure);
  const performance = (values: Series) => {
    const h = new Float64Array(n);
    write(values, h);
    return h;
  };
  const calibrated = study.calibrationFactor !== undefined;
  const isRatio = MEASURES[measure].kind === 'ratio';
  const linearise = lineariser(performance(study.benchmark), isRatio);
  const drawn =
    calibrated && isRatio && !study.earlier?.sharpeByInfluence
      ? drawRatios([study.benchmark, ...series].map(performance), simulation)
      : drawLinearised(
          series.map((values) => linearise(performance(values))),
          simulation,
          calibrated,
        );

  const scores = allocateScores({ models: series.length, B, calibrated });
  const { calibration } = scores;
  const c = bartlettFactor(n, lags);
  for (const [k, { v, d, moments }] of drawn.entries()) {
    scores.v[k] = v;
    scores.d.set(d, k * B);
    if (!calibration || !moments) continue;
    const { kappa, deviation } = calibrate({ d, c, moments }, calibration.w.subarray(k * B, (k + 1) * B));
    calibration.kappa[k] = kappa;
    calibration.deviation[k] = deviation;
  }
  return scores;
}
