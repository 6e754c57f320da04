import { z } from 'zod';
import { InputError } from '../../errors.ts';
import { type Notice, notice, remedy } from '../../notices.ts';
import { count, quantity, quoted } from '../../wording.ts';
import { columnOf, type Dataset } from './dataset.ts';

// A test with these options is given a panel sorted by period, with its periods repeated. Each column that they name
// numbers that column's labels from 0, except that a column of quantiles holds the quantiles themselves.

const nameSchema = z.string().min(1);

export const quantileSchema = z
  .union(
    [z.number().gt(0).lt(1), nameSchema],
    'must be between 0 and 1, such as 0.95, or a column of quantiles',
  )
  .optional()
  .describe(
    'For the pinball loss: the quantile that is forecast, such as 0.95, or a column of quantiles to average over',
  );

export const panelShape = {
  averageOver: z
    .union([nameSchema, z.array(nameSchema).min(1)], 'must name one or more columns')
    // A command line gives a list, and format 2 records one name.
    .overwrite((names) => (Array.isArray(names) && names.length === 1 ? names[0] : names))
    .optional()
    .describe(
      "In a panel, the columns that name the series: each period's performance or loss is averaged across them",
    ),
  relative: z
    .boolean()
    .optional()
    .describe("In a panel, divide each series' losses by the benchmark's mean loss on it, holdout aside"),
  assets: nameSchema
    .optional()
    .describe("The column that names the assets: each period's weights on them make one portfolio"),
  quantile: quantileSchema,
};
export const panelSchema = z.object(panelShape);
export type PanelOptions = z.output<typeof panelSchema>;

/** The columns that together name a series or an asset. */
export function seriesColumns({ averageOver = [], assets, quantile }: PanelOptions): string[] {
  return [averageOver, assets ?? []].flat().filter((name) => name !== quantile);
}

const WINDOW_NAME = /^(?:cutoff|origin|as[_ ]of|(?:cutoff|reference|origin|forecast)[_ ]date)$/i;

/** Those of them that set a series' units. When a forecast was made does not, and one window is too short to divide by. */
export function unitColumns(options: PanelOptions): string[] {
  return seriesColumns(options).filter((name) => name === options.assets || !WINDOW_NAME.test(name));
}

/** The columns that tell apart the rows of one period. A table that is no panel has none. */
export function panelColumns(options: PanelOptions): string[] {
  const { quantile } = options;
  return [...new Set([...seriesColumns(options), ...(typeof quantile === 'string' ? [quantile] : [])])];
}

export function isPanel(options: PanelOptions): boolean {
  return panelColumns(options).length > 0;
}

/** The quantile of every row, unless a column gives each its own. */
export function fixedQuantile({ quantile }: PanelOptions): number | undefined {
  return typeof quantile === 'number' ? quantile : undefined;
}

/** Refuses options that contradict each other, or the loss that they would apply to. */
export function checkPanelOptions(options: PanelOptions, loss?: string): void {
  const { averageOver, assets, relative } = options;
  if (assets !== undefined && averageOver !== undefined)
    throw new InputError(
      'assets: makes one portfolio of all series, so averageOver has none left to average.',
    );
  if (!relative) return;
  if (averageOver === undefined)
    throw new InputError('relative: weighs the series of a panel, so it needs averageOver to name them.');
  if (loss === 'direction' || loss === 'qlike' || loss === 'brier')
    throw new InputError(`relative: has no use with ${loss}, which is the same in any units.`);
}

/** Which series each row of a panel is of. They count from 0, in order of first appearance. */
export interface PanelSeries {
  /** Such as "north", or "north, 3" where two columns name it. */
  labels: string[];
  ofRow: Int32Array;
}

/** The combinations of labels in some of a panel's columns. With no column, all rows are of one series. */
export function seriesIn(data: Pick<Dataset, 'rows' | 'columns'>, names: readonly string[]): PanelSeries {
  const keys = names.map((name) => ({
    values: columnOf(data, name),
    labels: data.columns.find((column) => column.name === name)?.labels,
  }));
  const numbers = new Map<string, number>();
  const labels: string[] = [];
  const ofRow = Int32Array.from({ length: data.rows }, (_, row) => {
    const id = keys.map(({ values }) => values[row]).join();
    if (!numbers.has(id)) {
      numbers.set(id, labels.length);
      labels.push(keys.map((key) => key.labels?.[key.values[row]] ?? key.values[row]).join(', '));
    }
    return numbers.get(id) ?? 0;
  });
  return { labels, ofRow };
}

/** The rows of each series, or of each quantile of it, counted from `start`. A table that is no panel has no parts. */
export function rowsOfParts(
  data: Dataset,
  options: PanelOptions,
  { start, end }: { start: number; end: number } = { start: 0, end: data.rows },
): number[][] | undefined {
  if (!isPanel(options)) return undefined;
  const { labels, ofRow } = seriesIn(data, panelColumns(options));
  const parts = labels.map((): number[] => []);
  for (let row = start; row < end; row++) parts[ofRow[row]].push(row - start);
  return parts;
}

/** What `relative` divides a series' losses by, given the benchmark's in the periods that may be looked at. */
export function divisorOf(label: string, losses: readonly number[]): number {
  const [sum, rows] = [losses.reduce((total, loss) => total + loss, 0), losses.length];
  if (sum > 0) return sum / rows;
  const cause =
    rows === 0
      ? `the series ${quoted(label)} starts in the holdout, from which no divisor may come`
      : `the benchmark's mean loss on the series ${quoted(label)} is ${sum === 0 ? 0 : 'negative'}, so it cannot divide`;
  throw new InputError(`relative: ${cause}. Leave that series out.`);
}

/** Dividing by a noisy mean of the benchmark's own losses tilts a statistic its way, by about √(series/rows of each). */
export function noisyDivisors(series: number, rows: number): Notice | undefined {
  if (series < 2 || 4 * series <= rows / series) return undefined;
  return notice(
    'noisy-divisors',
    `The divisors of the ${count(series)} series each come from about ${count(Math.round(rows / series), 'period')}. So few favour the benchmark: a finding for it may be chance, and one against it is understated.`,
  );
}

/** Heavy tails alone can give one of several like series most of the loss, but seldom in period after period. */
const DECIDING_RATIO = 10;

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[(values.length - 1) >> 1] ?? 0;
}

/**
 * Warns if one series has over half of the benchmark's loss, and its mean and median are many times a typical series'.
 * `losses` has a list for each series.
 */
export function decidingSeries(labels: readonly string[], losses: readonly number[][]): Notice | undefined {
  if (losses.length < 2 || losses.some((own) => own.some((loss) => loss < 0))) return undefined;
  const sums = losses.map((own) => own.reduce((sum, loss) => sum + loss, 0));
  const largest = sums.reduce((best, sum, k) => (sum > sums[best] ? k : best), 0);
  const share = sums[largest] / sums.reduce((total, sum) => total + sum);
  if (!(share > 0.5)) return undefined;
  const others = losses.filter((own, k) => k !== largest && own.length > 0);
  const ratioBy = (size: (own: number[]) => number) => size(losses[largest]) / median(others.map(size));
  const mean = (own: number[]) => own.reduce((sum, loss) => sum + loss, 0) / own.length;
  // Where most losses are 0, the medians say nothing.
  const ratio = others.length === 0 ? 0 : Math.min(ratioBy(mean), ratioBy(median) || Infinity);
  // Over a short stretch, a spell of volatility can make that much difference.
  if (!(ratio > DECIDING_RATIO * Math.max(1, 100 / losses[largest].length))) return undefined;
  return notice(
    'deciding-series',
    `The series ${quoted(labels[largest])} has ${quantity(100 * share)}% of the benchmark's loss over ${count(labels.length)} series, so it decides the average almost alone.`,
    remedy('relative', "divides each series' losses by the benchmark's mean loss on it", true),
    remedy('by', 'tests each series on its own'),
  );
}
