import { InputError } from '../../../errors.ts';
import { notice, remedy } from '../../../notices.ts';
import { checkSampleSize } from '../../resampling/stationary.ts';
import { calibrationFactor } from '../scoring/calibration.ts';
import { type ColumnNames, refusal, toNumbers } from './columns.ts';
import {
  type EarlierRules,
  INPUT_TRAITS,
  INPUTS,
  type Input,
  rowNumber,
  type Series,
  type Study,
  toSeries,
} from './inputs.ts';
import type { Measure } from './measures.ts';
import { MEASURES } from './measures.ts';
import { ruinFinder } from './trading.ts';

export interface StudyOptions extends Pick<Study, 'partOf' | 'ofPortfolios'> {
  input: Input;
  n: number;
  measures?: readonly Measure[];
  /** A number stands for the same value in every period, here and in `riskFree`. */
  benchmark?: number | ArrayLike<number>;
  target?: ArrayLike<number>;
  riskFree?: number | ArrayLike<number>;
  cost?: number;
  quantile?: number;
  /** The bootstrap's q, if scores are to be calibrated. */
  calibratedFor?: number;
  /** Takes positions' logarithms as format 1 does. */
  platformLogarithms?: boolean;
  earlier?: EarlierRules;
  /** Names a row, counted from 0, in messages. */
  place?: (row: number) => string;
}

/** Below this a variance forecast is as good as zero. */
const LEAST_VARIANCE = 1e-50;

/** A study's columns over its held periods. */
export type HeldColumns = Pick<Study, (typeof HELD_COLUMNS)[number]>;
export const HELD_COLUMNS = ['benchmark', 'target', 'riskFree'] as const;

export function spaThresholdFor(n: number): number {
  return Math.sqrt(2 * Math.log(Math.log(n)));
}

function hasRatioOfPerformance({ input, measures }: Pick<Study, 'input' | 'measures'>): boolean {
  return input === 'performance' && measures.some((each) => MEASURES[each].kind === 'ratio');
}

/**
 * Earning 0 loses the risk-free rate so steadily that its Sharpe ratio is far below zero, and any model beats it. So
 * where no benchmark is given, cash is the benchmark. A constant rate has no Sharpe ratio, and does no such harm.
 */
export function isZeroUnderRate(study: Study): boolean {
  const { benchmark, riskFree = [] } = study;
  return (
    hasRatioOfPerformance(study) &&
    benchmark.every((x) => x === 0) &&
    riskFree.some((rate) => rate !== riskFree[0])
  );
}

export function defineStudy(options: StudyOptions): Study {
  return defineStudyAndHoldout(options, 0).study;
}

/** Checks the columns over all n periods, and makes the study of all but the last `heldPeriods`. */
export function defineStudyAndHoldout(
  options: StudyOptions,
  heldPeriods: number,
): { study: Study; held: HeldColumns } {
  const { input, calibratedFor, place = rowNumber } = options;
  if (!INPUTS.includes(input)) {
    throw new InputError(`input must be one of ${INPUTS.join(', ')}, not ${JSON.stringify(input)}.`);
  }
  const n = options.n - heldPeriods;
  if (!options.partOf) checkSampleSize(n);
  const measures = chooseMeasures(options);
  const whole = {
    benchmark: chooseBenchmark(options),
    ...targetColumns(options),
    riskFree: chooseRiskFree(options),
  };
  // This asks only whether the rate is a series, since its held values must have no bearing on the search.
  const isAgainstCash =
    options.benchmark === undefined &&
    typeof options.riskFree === 'object' &&
    !options.earlier?.zeroUnderRate;
  if (isAgainstCash && whole.riskFree && hasRatioOfPerformance({ input, measures }))
    whole.benchmark = whole.riskFree;
  const cut = (start: number, end?: number) =>
    Object.fromEntries(HELD_COLUMNS.map((name) => [name, whole[name]?.slice(start, end)])) as HeldColumns;
  const study: Study = {
    input,
    measures,
    ...whole,
    ...cut(0, n),
    cost: chooseCost(options),
    quantile: chooseQuantile(options, measures),
    calibrationFactor: calibratedFor === undefined ? undefined : calibrationFactor(n, calibratedFor),
    spaThreshold: spaThresholdFor(n),
    earlier: options.earlier,
    ...(options.partOf && { partOf: options.partOf }),
    ...(options.ofPortfolios && { ofPortfolios: true }),
  };
  scorableCheck(study)(whole.benchmark, { label: 'the benchmark', place });
  return { study, held: cut(n) };
}

/**
 * Returns a check that a series, in the study's row order, has a performance in every period. Ruin depends on the
 * target, so it is looked for only in the study's own periods, and never in held ones that follow them.
 */
export function scorableCheck(study: Study): (series: Series, names: ColumnNames) => void {
  const canBeRuined = INPUT_TRAITS[study.input].target === 'returns' && study.partOf !== 'portfolio';
  const findRuin = canBeRuined ? ruinFinder(study) : undefined;
  return (series, names) => {
    const ruin = findRuin?.(series) ?? -1;
    if (ruin >= 0) {
      const cause = `a ${study.input} of ${series[ruin]} on a return of ${study.target?.[ruin]} ruins the portfolio`;
      throw refusal(names, ruin, `${cause}. A weight is a fraction, so 1 is 100%`);
    }
    checkVariances(study, series, names);
  };
}

export function checkVariances(
  { measures }: Pick<Study, 'measures'>,
  series: Series,
  names: ColumnNames,
): void {
  const row = measures.includes('qlike') ? series.findIndex((x) => x < LEAST_VARIANCE) : -1;
  if (row >= 0) {
    throw refusal(
      names,
      row,
      `qlike needs a positive variance forecast (at least ${LEAST_VARIANCE}), not ${series[row]}`,
    );
  }
}

function chooseMeasures({ input, measures }: StudyOptions): Measure[] {
  const suitable = INPUT_TRAITS[input].measures;
  const choices = `Input "${input}" has the measures: ${suitable.join(', ')}.`;
  if (measures === undefined) return [suitable[0]];
  if (!Array.isArray(measures) || measures.length === 0) {
    throw new InputError(`measures must list at least one measure. ${choices}`);
  }
  for (const [index, measure] of measures.entries()) {
    const name = JSON.stringify(measure);
    if (!suitable.includes(measure)) throw new InputError(`The measure ${name} does not apply. ${choices}`);
    if (measures.indexOf(measure) < index) throw new InputError(`The measure ${name} is listed twice.`);
  }
  return [...measures];
}

function spread(value: number | ArrayLike<number>, n: number): ArrayLike<number> {
  return typeof value === 'number' ? new Float64Array(n).fill(value) : value;
}

function chooseBenchmark({
  input,
  n,
  benchmark = INPUT_TRAITS[input].defaultBenchmark,
  place,
}: StudyOptions): Float64Array {
  if (benchmark === undefined) {
    throw new InputError(
      `Input "${input}" needs a benchmark: the ${INPUT_TRAITS[input].noun} that models must beat.`,
    );
  }
  return new Float64Array(toSeries(input, spread(benchmark, n), n, 'the benchmark', place));
}

function targetColumns({
  input,
  n,
  target,
  platformLogarithms,
  place = rowNumber,
}: StudyOptions): Pick<Study, 'target' | 'logLong' | 'logShort'> {
  const kind = INPUT_TRAITS[input].target;
  if (kind === undefined) {
    if (target === undefined) return {};
    throw new InputError(
      `Input "${input}" uses no target. Leave it out, or choose "forecast", "position" or "weight".`,
    );
  }
  if (target === undefined) {
    const meaning = { outcomes: 'the values being forecast', returns: "the asset's simple returns" }[kind];
    throw new InputError(`Input "${input}" needs a target: ${meaning}.`);
  }
  const names = { label: 'the target', place };
  const values = toNumbers(target, n, names);
  if (kind === 'outcomes') return { target: values };

  const row = values.findIndex((y) => Math.abs(y) >= 1);
  if (row >= 0) {
    const cause = `a simple return must be above -1 and below 1, not ${values[row]}. If these are percentages, divide them by 100`;
    throw refusal(
      names,
      row,
      notice('not-a-return', cause, remedy('price', 'reads a target of prices as returns')),
    );
  }
  if (!platformLogarithms) return { target: values };
  return {
    target: values,
    logLong: values.map((y) => Math.log1p(y)),
    // 0 − y, unlike −y, is never −0.
    logShort: values.map((y) => Math.log1p(0 - y)),
  };
}

function chooseRiskFree({ input, n, riskFree, place = rowNumber }: StudyOptions): Float64Array | undefined {
  if (riskFree === undefined) return undefined;
  if (!INPUT_TRAITS[input].earnsReturns)
    throw new InputError(`riskFree: does not apply to ${INPUT_TRAITS[input].noun}.`);
  const names = { label: 'the risk-free rate', place };
  const rates = toNumbers(spread(riskFree, n), n, names);
  const row = rates.findIndex((rate) => rate <= -1);
  if (row >= 0) throw refusal(names, row, `a rate must be above -1, not ${rates[row]}`);
  return rates;
}

function chooseCost({ input, cost }: StudyOptions): number | undefined {
  if (!cost) return undefined;
  if (INPUT_TRAITS[input].target !== 'returns') {
    throw new InputError(
      `cost: applies to positions and weights, whose trades can be seen, not to ${INPUT_TRAITS[input].noun}.`,
    );
  }
  if (cost > 0 && cost < 1) return cost;
  throw new InputError(
    `cost: must be from 0 to below 1, not ${cost}. It is a fraction of each unit traded: 0.001 is ten basis points.`,
  );
}

function chooseQuantile({ quantile }: StudyOptions, measures: readonly Measure[]): number | undefined {
  if (!measures.includes('pinball')) {
    if (quantile === undefined) return undefined;
    throw new InputError('quantile: only the measure pinball has one.');
  }
  if (quantile !== undefined && quantile > 0 && quantile < 1) return quantile;
  throw new InputError(
    'quantile: the measure pinball needs the quantile being forecast, between 0 and 1, such as 0.95.',
  );
}
