import { z } from 'zod';
import { InputError } from '../../errors.ts';
import { notice } from '../../notices.ts';
import { INPUT_TRAITS, type Input } from '../../stats/snooping/study/inputs.ts';
import type { Measure } from '../../stats/snooping/study/measures.ts';
import { bytesOf, digestOf, digestSchema } from '../blob.ts';
import { requireFeature, type Versioned } from '../formats.ts';
import { inputSchema, measureSchema } from '../settings.ts';
import { lineSchema } from '../text.ts';

// A project made from a panel holds one loss or return for each model and period. These say how they were come by.

/** A column with more values than this has them counted, and not listed. */
export const MOST_LISTED = 1000;

/** What must be the same in a project and in all that is sent to it. */
const reductionShape = {
  input: inputSchema.describe("What the panel's columns hold"),
  measure: measureSchema.optional().describe('The loss of a forecast'),
  averageOver: z.array(lineSchema).min(1).max(20).optional(),
  assets: lineSchema.optional(),
  relative: z.literal(true).optional(),
  quantile: z.union([z.number(), lineSchema]).optional(),
  cost: z.number().optional(),
  data: z
    .strictObject({ rows: digestSchema, outcomes: digestSchema, benchmark: digestSchema })
    .describe('Digests of the panel over the search periods'),
};

export const panelRecordSchema = z.strictObject({
  ...reductionShape,
  columns: z
    .strictObject({
      benchmark: lineSchema.optional(),
      target: lineSchema.optional(),
      riskFree: z.union([z.number(), lineSchema]).optional(),
      period: lineSchema.optional().describe('The column of clusters, which stand for the periods'),
    })
    .describe('Where a submitted file is expected to have them'),
  series: z
    .array(
      z.strictObject({
        column: lineSchema,
        count: z.int().min(1),
        values: z.array(lineSchema).max(MOST_LISTED).optional(),
      }),
    )
    .min(1)
    .max(22)
    .describe('The columns that tell series apart, and their values in the search periods'),
});
export type Panel = z.infer<typeof panelRecordSchema>;

/** What a submission says of itself. It is checked, and never recorded. */
export const reductionSchema = panelRecordSchema.partial({ columns: true, series: true }).extend({
  heldBenchmark: digestSchema
    .optional()
    .describe("With a holdout: the digest of the reduced benchmark's doubles over the held periods"),
});
export type Reduction = z.infer<typeof reductionSchema>;

export const reductionField = reductionSchema
  .optional()
  .describe('How the series were reduced from a panel. A project that was made from one needs it');

/** What a panel's values become. A share of right signs is no loss, since more is better. */
export function reducedInput({ input, measure }: { input: Input; measure?: Measure }): Input {
  return INPUT_TRAITS[input].earnsReturns || measure === 'direction' ? 'performance' : 'loss';
}

/** The columns that a submitted file needs besides its periods and models. */
export function neededColumns({ series, columns }: Panel): string[] {
  const names = [...series.map(({ column }) => column), columns.target, columns.benchmark, columns.riskFree];
  return names.filter((name) => typeof name === 'string');
}

interface Settings {
  input: Input;
  measures?: readonly Measure[];
  panel?: Panel;
}

/** Refuses a panel that could not have given a project's series. */
export function checkPanel({ input, measures = [], panel }: Settings, hasRate: boolean): void {
  if (!panel) return;
  const traits = INPUT_TRAITS[panel.input];
  if (!panel.averageOver && !panel.assets && typeof panel.quantile !== 'string')
    throw new InputError('panel: needs averageOver, assets or a column of quantiles');
  if (panel.measure ? !traits.measures.includes(panel.measure) : panel.input === 'forecast')
    throw new InputError(`panel.measure: must be one of ${traits.measures.join(', ')}`);
  if (input !== reducedInput(panel))
    throw new InputError(`input: this panel is reduced to ${reducedInput(panel)}, not ${input}`);
  if (!traits.earnsReturns && measures.some((measure) => measure !== 'mean'))
    throw new InputError(`measures: a panel of ${traits.noun} is compared by its mean alone`);
  if (hasRate) throw new InputError("riskFree: a panel's rate is taken off as it is reduced");
}

export function heldBenchmarkDigest(values: ArrayLike<number>): string {
  // Adding 0 turns −0 into 0.
  return digestOf(bytesOf(Float64Array.from(values, (value) => value + 0)));
}

export function otherReduction(message: string): InputError {
  return new InputError(notice('other-reduction', message));
}

const OPTIONS = ['input', 'measure', 'averageOver', 'assets', 'relative', 'quantile', 'cost'] as const;
export type ReductionOptions = Partial<Record<(typeof OPTIONS)[number], unknown>>;

/** The order of the columns that are averaged over makes no difference. */
const shown = (value: unknown) => (value ? [value].flat().sort().join(', ') : 'none');

/** Names the first option in which two reductions differ. */
export function checkSameOptions(ours: ReductionOptions, theirs: ReductionOptions, what: string): void {
  for (const option of OPTIONS) {
    const [here, there] = [shown(ours[option]), shown(theirs[option])];
    if (here !== there)
      throw otherReduction(
        `${option}: ${what} is reduced another way than the project (${there}, where the project has ${here}).`,
      );
  }
}

const OTHER_DATA: Record<keyof Panel['data'], string> = {
  rows: "is over other series than the project's, or has them in other periods",
  outcomes: "has other outcomes, or another risk-free rate, than the project's",
  benchmark: "has another benchmark than the project's",
};

/** Refuses series that were not reduced as the project's benchmark was. Nothing in the numbers themselves would show it. */
export function checkReduction(
  project: Versioned & { panel?: Panel },
  stated: Reduction | undefined,
  what = 'the submission',
): void {
  const { panel } = project;
  if (stated) requireFeature(project, 'panel', 'reduction');
  if (!panel && !stated) return;
  if (!panel) throw otherReduction(`The project was not made from a panel, and ${what} is reduced from one.`);
  if (!stated)
    throw new InputError(
      notice(
        'no-reduction',
        `The project was made from a panel, and ${what} does not say how it was reduced. Send the panel's file, which is then reduced as the project's was.`,
      ),
    );
  checkSameOptions(panel, stated, what);
  for (const part of ['rows', 'outcomes', 'benchmark'] as const)
    if (stated.data[part] !== panel.data[part]) throw otherReduction(`panel: ${what} ${OTHER_DATA[part]}.`);
}

/** The record covers the search periods alone, so the held ones are compared with the benchmark that is kept shut. */
export function checkHeldReduction(stated: Reduction | undefined, heldBenchmark: ArrayLike<number>): void {
  if (!stated?.heldBenchmark)
    throw otherReduction('reduction.heldBenchmark: is missing, and the project has a holdout.');
  if (stated.heldBenchmark !== heldBenchmarkDigest(heldBenchmark))
    throw otherReduction(
      "panel: in the held periods, the submission has other series, other outcomes or another benchmark than the project's.",
    );
}
