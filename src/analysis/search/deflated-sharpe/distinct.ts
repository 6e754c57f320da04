import { type Shape, shapeOf } from './statistic.ts';

export interface Trial {
  name: string;
  shape?: Shape;
  /** Whether an earlier trial has the same value in every period. */
  isRepeat: boolean;
}

/** Only series with the same shape and first value are compared in full, so that few are worked out twice. */
export function describeTrials(names: readonly string[], seriesOf: (model: number) => Float64Array): Trial[] {
  const alike = new Map<string, number[]>();
  return names.map((name, model) => {
    const series = seriesOf(model);
    const shape = shapeOf(series);
    const key = JSON.stringify([series[0], shape]);
    const earlier = alike.get(key) ?? [];
    const isRepeat = earlier.some((other) => seriesOf(other).every((x, t) => x === series[t]));
    if (!isRepeat) alike.set(key, [...earlier, model]);
    return { name, shape, isRepeat };
  });
}
