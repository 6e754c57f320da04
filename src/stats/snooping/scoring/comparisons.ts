import { differenceOf } from '../study/difference.ts';
import type { Series, Study } from '../study/inputs.ts';
import { MEASURES, type Measure } from '../study/measures.ts';
import { performanceOf } from '../study/performance.ts';
import {
  type Moments,
  type ResampledMoments,
  resampledMoments,
  sharpeRatio,
  varies,
} from '../sums/moments.ts';
import type { SumKernel, Sums } from '../sums/sum-kernel.ts';

/**
 * How a model is set against the benchmark: which columns to sum, and how the sums become v and d.
 * The order of each floating-point operation in this file is part of the stored format.
 */
export interface Comparison {
  columnsPerModel: number;
  /** Whether each column's sums are followed by those of its squares. */
  withSquares: boolean;
  writeColumns(series: Series, columns: readonly Float64Array[]): void;
  /** Writes the model's B draws into d and returns its v. */
  score(sums: readonly Sums[], d: Float64Array): number;
  /** The variance by which a calibrated score is studentized, over the sample and each resample. */
  spread(sums: readonly Sums[]): ResampledMoments;
}

export function comparisonFor(study: Study, measure: Measure, kernel: SumKernel): Comparison {
  return { mean: compareMeans, ratio: compareSharpeRatios }[MEASURES[measure].kind](study, measure, kernel);
}

/** With f the model's performance less the benchmark's: v = √n·mean(f), and dᵢ = √n·(mean(f*ᵢ) − mean(f)). */
function compareMeans(study: Study, measure: Measure): Comparison {
  const n = study.benchmark.length;
  const rootN = Math.sqrt(n);
  const difference = differenceOf(study, measure);
  return {
    columnsPerModel: 1,
    withSquares: study.calibrationFactor !== undefined,
    writeColumns: (series, [f]) => difference(series, f),
    score([{ sample, resampled, unit }], d) {
      for (let i = 0; i < d.length; i++) d[i] = ((resampled[i] - sample) * unit) / rootN;
      return (sample * unit) / rootN;
    },
    spread: (sums) => resampledMoments(sums, n),
  };
}

/**
 * Sullivan, Timmermann and White's equations 10 to 13. A Sharpe ratio is a function of two means, so both
 * are resampled. With Δ the model's ratio less the benchmark's: v = √n·Δ, and dᵢ = √n·(Δ*ᵢ − Δ).
 */
function compareSharpeRatios(study: Study, measure: Measure, kernel: SumKernel): Comparison {
  const n = study.benchmark.length;
  const rootN = Math.sqrt(n);
  const performance = performanceOf(study, measure);
  const h0 = new Float64Array(n);
  performance(study.benchmark, h0);
  kernel.columns[0].set(h0);
  // These are copies, because the kernel reuses its arrays.
  const own = kernel.sumWithSquares(1).map((sums) => ({ ...sums, resampled: sums.resampled.slice() }));
  const benchmark = resampledMoments(own, n);
  const baseline = {
    sample: sharpeRatio(benchmark.sample),
    resampled: own[0].resampled.map((_, i) => sharpeRatio(benchmark.resampled(i))),
  };
  const isCalibrated = study.calibrationFactor !== undefined;
  const influence =
    isCalibrated && study.earlier?.sharpeByInfluence ? differenceOf(study, measure) : undefined;
  return {
    columnsPerModel: isCalibrated ? 2 : 1,
    withSquares: true,
    writeColumns(series, [h, second]) {
      performance(series, h);
      if (influence) influence(series, second);
      else if (isCalibrated) for (let t = 0; t < n; t++) second[t] = h[t] * h0[t];
    },
    spread(sums) {
      const [model, second] = [resampledMoments(sums, n), resampledMoments(sums.slice(2), n)];
      if (influence) return second;
      return {
        sample: standardisedGap(model.sample, benchmark.sample, second.sample.mean),
        resampled: (i) =>
          standardisedGap(model.resampled(i), benchmark.resampled(i), second.resampled(i).mean),
      };
    },
    score(sums, d) {
      const { sample, resampled } = resampledMoments(sums, n);
      const gain = sharpeRatio(sample) - baseline.sample;
      for (let i = 0; i < d.length; i++)
        d[i] = rootN * (sharpeRatio(resampled(i)) - baseline.resampled[i] - gain);
      return rootN * gain;
    },
  };
}

/**
 * S, the variance of the difference between two series once each is standardised, given the mean of their product.
 * It is the variance of the difference in Sharpe ratios when both are 0. Unlike that of the influence function, it
 * has no term in the skewness, and so does not move with the estimate itself.
 */
function standardisedGap(model: Moments, benchmark: Moments, product: number): Moments {
  const varying = Number(varies(model)) + Number(varies(benchmark));
  const covariance = product - model.mean * benchmark.mean;
  const variance =
    varying < 2
      ? varying
      : 2 - 2 * (covariance / (Math.sqrt(model.variance) * Math.sqrt(benchmark.variance)));
  // Standardised series have a mean square of 1, so that is the scale on which S counts as rounding error.
  return { mean: 0, meanSquare: 1, variance };
}
