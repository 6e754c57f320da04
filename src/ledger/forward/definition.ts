import { z } from 'zod';
import { InputError, LimitError } from '../../errors.ts';
import { FEWEST_HORIZONS, plannedBootstrap } from '../../stats/forward/planned.ts';
import { cellCount, FORWARD_INPUTS, FORWARD_MEASURES, type ForwardStudy } from '../../stats/forward/study.ts';
import { checkBootstrap } from '../../stats/resampling/stationary.ts';
import { count, quote } from '../../wording.ts';
import { countSchema } from '../entry.ts';
import { ledgerFormatSchema } from '../formats.ts';
import { descriptionShape, rngSchema, seedSchema } from '../settings.ts';
import { lineSchema, slugSchema } from '../text.ts';
import { FORWARD_LIMITS } from './limits.ts';
import { cellsFrom, checkPrediction } from './values.ts';

export const kindSchema = z.literal('forward');
export const positiveSchema = z.number().min(FORWARD_LIMITS.smallestSetting).max(FORWARD_LIMITS.largestValue);
export const seatsSchema = z.int().min(1).max(FORWARD_LIMITS.seats);
export const costSchema = z.number().min(0).lt(1);

/** Everything that a forward test fixes for ever. Entry 0 holds it. */
export const definitionSchema = z.strictObject({
  ledgerFormat: ledgerFormatSchema,
  kind: kindSchema,
  slug: slugSchema,
  title: lineSchema,
  input: z.enum(FORWARD_INPUTS),
  measure: z.enum(FORWARD_MEASURES),
  series: z.array(lineSchema).min(1).max(FORWARD_LIMITS.cellsPerPrediction),
  benchmark: z.union([z.array(z.number()), z.array(z.array(z.number())), z.enum(['last', 'sent'])]),
  quantiles: z.array(z.number().gt(0).lt(1)).min(1).max(FORWARD_LIMITS.cellsPerPrediction).optional(),
  scale: z.array(positiveSchema).optional(),
  cost: costSchema.optional(),
  horizon: z.int().min(1).max(FORWARD_LIMITS.horizon),
  reach: positiveSchema.optional(),
  seats: seatsSchema,
  teamSeats: seatsSchema,
  length: z.int().min(1).max(FORWARD_LIMITS.rounds).optional(),
  B: z.int().optional(),
  rng: rngSchema.optional(),
  seed: seedSchema.optional(),
  /** The search that this test follows, as its log stood then. The root is in base64. */
  from: z
    .strictObject({ slug: slugSchema, origin: z.string(), size: countSchema, root: z.base64() })
    .optional(),
  ...descriptionShape,
});
export type Definition = z.infer<typeof definitionSchema>;

type Setting = 'quantiles' | 'scale' | 'cost' | 'reach';

/** The settings that each measure has, beyond those of all. It has no others. */
export const SETTINGS_OF: Record<Definition['measure'], readonly Setting[]> = {
  mse: ['scale', 'reach'],
  mae: ['scale'],
  pinball: ['scale', 'quantiles'],
  brier: [],
  mean: ['cost', 'reach'],
};

const MEANING: Record<Setting, string> = {
  quantiles: 'the quantiles that are forecast, such as 0.1, 0.5 and 0.9',
  scale: 'a number for each series that divides its errors',
  cost: 'the fraction lost on each unit traded',
  reach: 'the worst move that the test allows for',
};

export function checkMeasure({ input, measure }: Pick<Definition, 'input' | 'measure'>): void {
  if ((input === 'weight') === (measure === 'mean')) return;
  const fitting = input === 'weight' ? 'mean' : 'mse, mae, pinball or brier';
  throw new InputError(`measure: ${measure} does not apply to the input ${input}, which takes ${fitting}`);
}

function checkSettings(definition: Definition): void {
  const { measure } = definition;
  for (const [setting, meaning] of Object.entries(MEANING) as [Setting, string][]) {
    const [applies, isGiven] = [SETTINGS_OF[measure].includes(setting), definition[setting] !== undefined];
    if (isGiven && !applies) throw new InputError(`${setting}: does not apply to the measure ${measure}`);
    if (applies && !isGiven) throw new InputError(`${setting}: the measure ${measure} needs ${meaning}`);
  }
}

function checkCells({ series, quantiles = [], scale = series.map(() => 1) }: Definition): void {
  const seen = new Set<string>();
  for (const [k, name] of series.entries()) {
    if (seen.has(name)) throw new InputError(`series[${k}]: ${quote(name)} is named twice`);
    seen.add(name);
  }
  const falling = quantiles.findIndex((level, k) => k > 0 && level <= quantiles[k - 1]);
  if (falling >= 0) throw new InputError(`quantiles[${falling}]: must be above the one before it`);
  if (scale.length !== series.length)
    throw new InputError(`scale: has ${count(scale.length, 'number')}, for ${count(series.length)} series`);
}

/** Refuses a prediction's size before anything of that size is made. */
export function checkCellCount(study: Pick<ForwardStudy, 'series' | 'quantiles'>): void {
  const [cells, most] = [cellCount(study), FORWARD_LIMITS.cellsPerPrediction];
  if (cells > most)
    throw new LimitError(`series × quantiles is ${count(cells)} cells, above the limit of ${count(most)}`);
}

function checkBenchmark(definition: Definition): void {
  const { benchmark, measure } = definition;
  if (benchmark === 'last' && measure !== 'mse' && measure !== 'mae')
    throw new InputError(`benchmark: "last" applies to the measures mse and mae, not to ${measure}`);
  if (Array.isArray(benchmark))
    checkPrediction(definition, cellsFrom(definition, benchmark, 'benchmark'), 'benchmark');
}

function checkPlan(definition: Definition): void {
  const { length, horizon, B, rng, seed } = definition;
  const misplaced = Object.entries({ B, rng, seed }).find(([, value]) => (value === undefined) !== !length);
  if (misplaced)
    throw new InputError(`${misplaced[0]}: goes with length, since only a planned verdict draws resamples`);
  if (!length) return;
  const least = FEWEST_HORIZONS * horizon;
  if (length < least)
    throw new InputError(
      `length: must be at least ${FEWEST_HORIZONS} × horizon, which is ${count(least)}, not ${length}`,
    );
  checkBootstrap(plannedBootstrap(definition));
}

/** The rules that join a definition's fields. A server checks them at creation, and a verifier at entry 0. */
export function checkDefinition(definition: Definition): void {
  const { seats, teamSeats } = definition;
  checkMeasure(definition);
  checkSettings(definition);
  checkCellCount(definition);
  checkCells(definition);
  checkBenchmark(definition);
  checkPlan(definition);
  if (teamSeats > seats)
    throw new InputError(`teamSeats: ${teamSeats} is more than the ${count(seats, 'seat')}`);
}
