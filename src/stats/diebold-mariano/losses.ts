import type { Losses } from '../forecasts/losses.ts';
import {
  absoluteLosses,
  directionLosses,
  pinballLosses,
  qlikeLosses,
  squaredLosses,
} from '../forecasts/losses.ts';
import type { WithForecasts } from '../forecasts/read.ts';
import { checkVariances } from '../snooping/study/define.ts';
import { rowNumber } from '../snooping/study/inputs.ts';

export const LOSS_NAMES = ['squared', 'absolute', 'direction', 'qlike', 'pinball'] as const;
export type Loss = (typeof LOSS_NAMES)[number];

export function lossesOf(
  subject: WithForecasts,
  loss: Loss,
  quantile: number | Float64Array = Number.NaN,
): Losses {
  const { forecasts, names, place = rowNumber } = subject;
  if (loss === 'qlike') {
    for (const side of ['benchmark', 'candidate'] as const)
      checkVariances({ measures: ['qlike'] }, forecasts[side], { label: names[side], place });
  }
  const score = {
    squared: squaredLosses,
    absolute: absoluteLosses,
    direction: directionLosses,
    qlike: qlikeLosses,
    pinball: pinballLosses,
  }[loss];
  return score(forecasts, quantile);
}
