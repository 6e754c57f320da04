import { InputError } from '../../errors.ts';
import { type Cells, cellCount, type ForwardStudy, type Outcome } from '../../stats/forward/study.ts';
import { count, quantity, quote } from '../../wording.ts';
import { FORWARD_LIMITS } from './limits.ts';

// The numbers of predictions and outcomes: how JSON spells them, and which ones a project takes.
// Each `where` names the prediction or outcome in a message.

/** An item for each series. For quantiles, each item is a list. Null stands for a missing value. */
export type Values = (number | null | (number | null)[])[];

type Shape = Pick<ForwardStudy, 'series' | 'quantiles'>;

function cellName({ series, quantiles }: Shape, cell: number): string {
  const width = quantiles?.length ?? 1;
  const level = quantiles ? `, quantile ${quantiles[cell % width]}` : '';
  return `series ${quote(series[Math.floor(cell / width)])}${level}`;
}

function requireList(value: unknown, length: number, each: string, where: string): unknown[] {
  if (Array.isArray(value) && value.length === length) return value;
  const found = Array.isArray(value) ? `, not ${count(value.length)}` : '';
  throw new InputError(
    `${where}: must be an array of ${count(length, 'item')}, one for each ${each}${found}`,
  );
}

export function cellsFrom(shape: Shape, values: unknown, where: string): Cells {
  const { series, quantiles } = shape;
  const items = requireList(values, series.length, 'series', where);
  const levelsOf = (item: unknown, k: number, width: number) =>
    item === null
      ? Array(width).fill(null)
      : requireList(item, width, 'quantile', `${where}, series ${quote(series[k])}`);
  const flat = quantiles ? items.flatMap((item, k) => levelsOf(item, k, quantiles.length)) : items;
  return Float64Array.from(flat, (value, cell) => {
    if (value === null) return Number.NaN;
    if (typeof value === 'number' && !Number.isNaN(value)) return value;
    throw new InputError(`${where}, ${cellName(shape, cell)}: must be a number`);
  });
}

export function valuesOf({ series, quantiles }: Shape, cells: Cells): Values {
  const flat = Array.from(cells, (x) => (Number.isNaN(x) ? null : x));
  return quantiles
    ? series.map((_, k) => flat.slice(k * quantiles.length, (k + 1) * quantiles.length))
    : flat;
}

export function sameCells(a: Cells, b: Cells): boolean {
  return a.every((x, cell) => x === b[cell] || (Number.isNaN(x) && Number.isNaN(b[cell])));
}

export function sameOutcome(a: Outcome, b: Outcome): boolean {
  return a.riskFree === b.riskFree && sameCells(a.values, b.values);
}

export function isBlank(cells: Cells): boolean {
  return cells.every(Number.isNaN);
}

/** Refuses the first cell that is too large, or that `faultOf` has something to say about. */
function checkEach(shape: Shape, cells: Cells, where: string, faultOf: (x: number) => string | false): void {
  for (let cell = 0; cell < cells.length; cell++) {
    const x = cells[cell];
    const fault =
      Math.abs(x) > FORWARD_LIMITS.largestValue ? `${x} is beyond the limit of ±1e50` : faultOf(x);
    if (fault) throw new InputError(`${where}, ${cellName(shape, cell)}: ${fault}`);
  }
}

/** Beyond this much gross weight a move within reach could ruin the portfolio, and the floor on losses would pay for leverage. */
function checkLeverage({ reach = 0, cost = 0 }: ForwardStudy, weights: Cells, where: string): void {
  const gross = weights.reduce((sum, weight) => sum + Math.abs(weight), 0);
  if ((reach + 2 * cost) * gross < 1) return;
  throw new InputError(
    `${where}: the weights' sizes add up to ${quantity(gross)}. With a reach of ${reach} and a cost of ${cost} they must stay below ` +
      `${quantity(1 / (reach + 2 * cost))}, or one move could lose everything. A weight is a fraction: 0.5 is half of the capital.`,
  );
}

export function checkPrediction(study: ForwardStudy, cells: Cells, where: string): void {
  if (cells.length !== cellCount(study)) throw new InputError(`${where}: has the wrong number of cells`);
  const isWeight = study.input === 'weight';
  checkEach(study, cells, where, (x) => {
    if (isWeight) return Number.isNaN(x) && 'a weight cannot be missing; 0 holds none of the asset';
    return study.measure === 'brier' && (x < 0 || x > 1) && `${x} is not a probability from 0 to 1`;
  });
  if (isWeight) checkLeverage(study, cells, where);
}

function faultOfOutcome({ input, measure, benchmark }: ForwardStudy, y: number): string | false {
  if (Number.isNaN(y)) {
    if (input === 'weight')
      return 'a return cannot be missing; an asset that did not trade earns the risk-free rate';
    return (
      benchmark === 'last' && 'cannot be missing, since it is a later benchmark; repeat the outcome before it'
    );
  }
  if (input === 'weight')
    return y < -1 && `${y} loses more than everything; a return is a fraction, so −2% is −0.02`;
  return measure === 'brier' && y !== 0 && y !== 1 && `must be 0 or 1, not ${y}`;
}

export function checkOutcome(study: ForwardStudy, { values, riskFree }: Outcome, where: string): void {
  checkEach({ series: study.series }, values, where, (y) => faultOfOutcome(study, y));
  if (study.input !== 'weight' && riskFree !== 0)
    throw new InputError(`${where}, riskFree: applies to weights, not to forecasts`);
  if (!(riskFree > -1 && riskFree <= FORWARD_LIMITS.largestValue))
    throw new InputError(`${where}, riskFree: must be a fraction above −1, not ${riskFree}`);
}

/** The first series in which a higher quantile has a lower value, if there is one. */
export function crossedSeries({ series, quantiles = [] }: Shape, cells: Cells): string | undefined {
  return series.find((_, k) => {
    const given = cells
      .subarray(k * quantiles.length, (k + 1) * quantiles.length)
      .filter((x) => !Number.isNaN(x));
    return given.some((x, j) => j > 0 && x < given[j - 1]);
  });
}

/** Names the first place where an outcome differs from the one that is posted. */
export function differenceText({ series }: Shape, posted: Outcome, other: Outcome): string {
  const k = posted.values.findIndex((x, k) => !Object.is(x + 0, other.values[k] + 0));
  const [place, was, is] =
    k < 0
      ? ['riskFree', posted.riskFree, other.riskFree]
      : [cellName({ series }, k), posted.values[k], other.values[k]];
  const text = (x: number) => (Number.isNaN(x) ? 'no value' : String(x));
  return `${place}: the file has ${text(is)}, and the log has ${text(was)}`;
}
