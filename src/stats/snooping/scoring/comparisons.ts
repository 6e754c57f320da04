import { differenceOf } from '../study/difference.ts';
import type { Series, Study } from '../study/inputs.ts';
import { MEASURES, type Measure } from '../study/measures.ts';
import { performanceOf } from '../study/performance.ts';
import { resampledMoments, sharpeRatio } from '../sums/moments.ts';
import type { SumKernel, Sums } from '../sums/sum-kernel.ts';

/**
 * How a model is set against the benchmark: which columns to sum, and how the sums become v and d.
 * The order of each floating-point operation in this file is part of the stored format.
 */
export interface Comparison {
  /** With calibration, the last is the column f. */
  columnsPerModel: number;
  /** Whether each column's sums are followed by those of its squares. */
  withSquares: boolean;
  writeColumns(series: Series, columns: readonly Float64Array[]): void;
  /** Writes the model's B draws into d and returns its v. */
  score(sums: readonly Sums[], d: Float64Array): number;
}

export function comparisonFor(study: Study, measure: Measure, kernel: SumKernel): Comparison {
  return { mean: compareMeans, ratio: compareSharpeRatios }[MEASURES[measure].kind](study, measure, kernel);
}

/** With f the model's performance less the benchmark's: v = √n·mean(f), and dᵢ = √n·(mean(f*ᵢ) − mean(f)). */
function compareMeans(study: Study, measure: Measure): Comparison {
  const rootN = Math.sqrt(study.benchmark.length);
  const difference = differenceOf(study, measure);
  return {
    columnsPerModel: 1,
    withSquares: study.calibrationFactor !== undefined,
    writeColumns: (series, [f]) => difference(series, f),
    score([{ sample, resampled, unit }], d) {
      for (let i = 0; i < d.length; i++) d[i] = ((resampled[i] - sample) * unit) / rootN;
      return (sample * unit) / rootN;
    },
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
  const difference = study.calibrationFactor === undefined ? undefined : differenceOf(study, measure);
  performance(study.benchmark, kernel.columns[0]);
  const sums = kernel.sumWithSquares(1);
  const benchmark = resampledMoments(sums, n);
  const baseline = {
    sample: sharpeRatio(benchmark.sample),
    resampled: sums[0].resampled.map((_, i) => sharpeRatio(benchmark.resampled(i))),
  };
  return {
    columnsPerModel: difference ? 2 : 1,
    withSquares: true,
    writeColumns(series, [h, f]) {
      performance(series, h);
      difference?.(series, f);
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
