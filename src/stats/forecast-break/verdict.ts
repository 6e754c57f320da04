import { InputError } from '../../errors.ts';
import { supWaldPValue, waldPValue } from './andrews.ts';
import type { BreakModel } from './model.ts';
import { estimatedDateLaw, KNOWN_DATE_LAW, type NullLaw } from './null-law.ts';
import { criticalValue } from './numerics.ts';
import type { Point } from './scan.ts';
import type { Findings, Options } from './schemas.ts';
import { SplitFit } from './split-fit.ts';
import type { Comparison } from './table-layout.ts';

export function refuseSearchOptions(given: Options): void {
  const idle = (['trim', 'fullPath'] as const).find((option) => given[option] !== undefined);
  if (idle) throw new InputError(`${idle} belongs to the search for a date, so it cannot go with breakAt.`);
}

function tested(statistic: number, pValue: (x: number) => number, alpha: number, lowest = 0) {
  return { statistic, criticalValue: criticalValue(pValue, alpha, lowest), pValue: pValue(statistic) };
}

function compare(law: NullLaw, W: number, alpha: number) {
  const S = Math.sqrt(W) - law.size; // Equation 38
  return {
    breakEvenSize: law.size,
    W: tested(W, law.pValueOfW, alpha),
    S: tested(S, law.pValueOfS, alpha, -law.size),
  };
}

export function anyBreakTest({ split, wald }: Point, degrees: number, { trim, alpha }: Options) {
  const pValue = (x: number) => (trim ? supWaldPValue(x, degrees, trim) : waldPValue(x, degrees));
  return { ...tested(wald, pValue, alpha), degreesOfFreedom: degrees, preBreakRows: split };
}

/** Equation 42. */
export function withShrinkage(full: number, postBreak: number, W: number): Findings['forecasts'] {
  return { full, postBreak, shrinkage: postBreak + (full - postBreak) / (1 + W) };
}

export function forecastsAt(model: BreakModel, { split, W }: Point): Findings['forecasts'] {
  const fit = new SplitFit(model);
  fit.moveTo(split);
  return withShrinkage(model.fullForecast, fit.postBreakForecast(), W);
}

type Verdict = Pick<
  Findings,
  'statistic' | 'pValue' | 'monteCarloError' | 'W' | 'S' | 'preBreakRows' | 'recommended' | 'comparisons'
>;

/** What follows from the largest W and its place among n observations, whatever the model. */
export function verdictAt(
  { split, W }: Point,
  n: number,
  { trim, alpha, recommendBy = 'W' }: Options,
): Verdict {
  const lawOf = (comparison: Comparison) =>
    trim ? estimatedDateLaw(trim, comparison, split / n) : KNOWN_DATE_LAW;
  const law = lawOf('postBreak');
  const postBreak = compare(law, W, alpha);
  const shrinkage = compare(lawOf('shrinkage'), W, alpha);
  return {
    statistic: W,
    pValue: postBreak.W.pValue,
    monteCarloError: law.errorAt(W),
    W,
    S: postBreak.S.statistic,
    preBreakRows: split,
    // Section 4.1.5: shrinkage beats the post-break forecast at nearly every date and size of break.
    recommended: shrinkage[recommendBy].pValue <= alpha ? 'shrinkage' : 'full',
    comparisons: { postBreak, shrinkage },
  };
}
