import { InputError, LimitError } from '../../../errors.ts';
import { areNumbers } from '../../../stats/snooping/study/columns.ts';
import { scorableCheck } from '../../../stats/snooping/study/define.ts';
import { INPUT_TRAITS, type Series, type Study, toSeries } from '../../../stats/snooping/study/inputs.ts';
import { type Adjustments, leadRows } from '../../../tables/adjustments.ts';
import { gapRemedies } from '../../../tables/gaps.ts';
import { matchPeriods } from '../../../tables/periods.ts';
import { requireFeature } from '../../formats.ts';
import { conform } from '../../json.ts';
import { LIMITS } from '../../limits.ts';
import { type Params, paramsSchema } from '../../params.ts';
import { lineSchema } from '../../text.ts';
import { searchPart } from '../definition.ts';
import type { Panel } from '../panel.ts';
import { aligner } from './alignment.ts';
import { gapFiller } from './filling.ts';
import type { Layout } from './series-bytes.ts';

/** A named series as a user hands it over. */
export interface Model {
  name: string;
  values: ArrayLike<number>;
  /** Kept with its name. */
  params?: Params;
}

/** A model whose name, values and parameters are checked, with rows in the project's order. */
export interface CheckedModel {
  name: string;
  series: Series;
  params: Params | null;
  /** How many of its gaps were filled, if any. */
  filled?: number;
}

export type Batch = CheckedModel[];

export function seriesOf(models: readonly { series: Series }[]): Series[] {
  return models.map(({ series }) => series);
}

/** What a batch is checked against. */
export interface Destination {
  layout: Layout & { B: number; panel?: Panel };
  study: Study;
  periods?: readonly string[];
}

export interface Rows extends Adjustments {
  /** The canonical periods of the rows as they were sent. */
  given?: readonly string[];
  /** Where a row that was sent stands in its file. */
  place?: (row: number) => string;
  mayRepeatNames?: boolean;
  /** Series that are only scored, at once, need no copy. Those that are stored do, so that equal ones have equal bytes. */
  inPlace?: boolean;
}

export type UncheckedModel = { name: unknown; values: ArrayLike<unknown>; params?: unknown };

export function maxModelsPerBatch(B: number): number {
  return Math.min(LIMITS.modelsPerContribution, Math.floor(LIMITS.scoresPerContribution / B));
}

/** Returns a check for the models of one submission, taken one at a time; it remembers their names. */
export function modelChecker(
  { layout, study, periods: wanted }: Destination,
  rows: Rows,
): (model: UncheckedModel) => CheckedModel {
  const { input, n } = layout;
  if (rows.gaps && wanted && rows.given && rows.given.length < n && leadRows(rows) === 0)
    return sparseChecker({ layout, study, periods: wanted }, { ...rows, given: rows.given });
  const checkScorable = scorableCheck(study);
  const { place, mayRepeatNames } = rows;
  const align = aligner({ layout, study }, rows);
  // A file may start with rows that only serve an adjustment.
  const lead = Math.min(leadRows(rows), Math.max(0, (rows.given?.length ?? 0) - n));
  const given = rows.given?.slice(lead);
  const order = wanted && given ? matchPeriods(wanted, given) : undefined;
  const shuffled = order?.some((row, t) => row !== t) ? order : undefined;
  if (given && given.length !== n) {
    throw new InputError(`there are ${given.length} periods, but the project has n = ${n}`);
  }
  if (shuffled && (leadRows(rows) > 0 || rows.warmUp))
    throw new InputError("levels, shift and warmUp need the rows in the project's order");
  const inPlace = rows.inPlace && !shuffled && INPUT_TRAITS[input].values === 'numbers';
  const labels = given ?? wanted;
  const where = (row: number) =>
    place?.(row + lead) ?? `row ${row + lead + 1}${labels?.[row] ? ` (${labels[row]})` : ''}`;
  const periodOfRow = new Map(Array.from(shuffled ?? [], (row, t) => [row, t]));
  const periodOf = (row: number, length: number) =>
    periodOfRow.get(row) ?? row - (length - n) + (rows.shift ?? 0);
  const fill = gapFiller(study, { n, periodOf }, rows);
  const forGaps = gapRemedies(input);
  const seen = new Map<string, number>();
  let number = 0;
  return ({ name: rawName, values, params: rawParams }) => {
    number++;
    const name = conform(lineSchema, rawName, `the name of model ${number}`);
    const label = `model ${JSON.stringify(name)}`;
    if (seen.has(name) && !mayRepeatNames)
      throw new InputError(`${label} is repeated: models ${seen.get(name)} and ${number} share that name`);
    seen.set(name, number);
    const names = { label, place: (row: number) => where(row - lead) };
    const { values: whole, cells } = fill(values, names);
    const filled = cells > 0 && { filled: cells };
    const aligned = align(whole, names);
    const series =
      inPlace && areNumbers(aligned, n) ? aligned : toSeries(input, aligned, n, label, where, forGaps);
    if (shuffled) {
      const asSent = series.slice();
      for (let t = 0; t < n; t++) series[t] = asSent[shuffled[t]];
    }
    checkScorable(series, { label, place: (t) => where(shuffled ? shuffled[t] : t) });
    const params = rawParams == null ? {} : conform(paramsSchema, rawParams, `the params of ${label}`);
    if (Object.keys(params).length === 0) return { name, series, params: null, ...filled };
    requireFeature(layout, 'params', `the params of ${label}`);
    return { name, series, params, ...filled };
  };
}

/** A period that has no row is a gap too. With levels or shift it would change what the rows around it mean, so it is not. */
function sparseChecker(
  destination: Required<Destination>,
  { given, place, ...rows }: Rows & { given: readonly string[] },
): (model: UncheckedModel) => CheckedModel {
  const order = matchPeriods(destination.periods, given, { mayLack: true });
  const where = (t: number) => (order[t] >= 0 && place?.(order[t])) || `period ${destination.periods[t]}`;
  const check = modelChecker(destination, { ...rows, place: where });
  return ({ values, ...model }) => {
    if (values?.length !== given.length)
      throw new InputError(
        `Expected ${given.length} values, one a period, for model ${JSON.stringify(model.name)}.`,
      );
    return check({ ...model, values: Array.from(order, (row) => values[row]) });
  };
}

/** A batch of whole series, cut to the periods that may be looked at. */
export function searchPeriodsOf(layout: Layout, batch: Batch): Batch {
  const { n } = searchPart(layout);
  return batch.map((model) => ({ ...model, series: model.series.subarray(0, n) }));
}

export function checkBatchSize(models: number, B: number): void {
  if (models === 0) throw new InputError('there are no models: send at least one');
  if (models > maxModelsPerBatch(B)) {
    throw new LimitError(
      `${models} models are too many for one contribution: the limit at B = ${B} is ${maxModelsPerBatch(B)}`,
    );
  }
}

/** Accepts all of the models or none. */
export function checkBatch(destination: Destination, models: readonly UncheckedModel[], rows: Rows): Batch {
  checkBatchSize(models.length, destination.layout.B);
  return models.map(modelChecker(destination, rows));
}
