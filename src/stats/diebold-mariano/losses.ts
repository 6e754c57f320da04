import type { Losses } from '../forecasts/losses.ts';
import {
  absoluteLosses,
  directionLosses,
  type Forecasts,
  pinballLosses,
  qlikeLosses,
  squaredLosses,
} from '../forecasts/losses.ts';
import type { Subject } from '../forecasts/read.ts';
import { checkVariances } from '../snooping/study/define.ts';
import { rowNumber } from '../snooping/study/inputs.ts';

export const LOSS_NAMES = ['squared', 'absolute', 'direction', 'qlike', 'pinball'] as const;
export type Loss = (typeof LOSS_NAMES)[number];

function requireVariances({ forecasts, names, place = rowNumber }: Subject & { forecasts: Forecasts }): void {
  for (const side of ['benchmark', 'candidate'] as const) {
    checkVariances({ measures: ['qlike'] }, forecasts[side], { label: names[side], place });
  }
}

export function lossesOf(
  subject: Subject & { forecasts: Forecasts },
  loss: Loss,
  quantile = Number.NaN,
): Losses {
  if (loss === 'qlike') requireVariances(subject);
  const score = {
    squared: squaredLosses,
    absolute: absoluteLosses,
    direction: directionLosses,
    qlike: qlikeLosses,
    pinball: pinballLosses,
  }[loss];
  return score(subject.forecasts, quantile);
}
