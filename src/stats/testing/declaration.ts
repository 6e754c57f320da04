import { z } from 'zod';
import { warnedShape } from '../../notices.ts';
import { type Dataset, sampleReportSchema } from './dataset.ts';

/** What every reply holds, beside `options`. */
export const reportShape = {
  conclusion: z.string().describe("The result in words, with the columns' names"),
  sample: sampleReportSchema,
  ...warnedShape,
};

/** What every hypothesis test adds. A positive statistic favours the candidate. */
export const verdictShape = {
  statistic: z.number(),
  pValue: z.number().min(0).max(1),
  hypotheses: z.object({ null: z.string(), alternative: z.string() }),
};

export const alphaSchema = z
  .number()
  .gt(0)
  .lt(1)
  .default(0.05)
  .describe('Significance level for the conclusion');

export const seedSchema = z
  .union([z.int(), z.string().min(1).max(200)], 'must be an integer or text')
  .default(1)
  .describe('Seeds the simulation; fixed by default, so that a rerun gives the same answer');

/** A line to draw beside a result. */
export interface Figure {
  title: string;
  x: string;
  y: string;
  points: { x: number; y: number; label: string }[];
  /** Horizontal lines, such as critical values. */
  rules: { y: number; label: string }[];
}

/** One statistical test. Its route, OpenAPI entry, SDK method, function, command and form all come from this. */
export interface Declaration<
  Name extends string = string,
  Options extends z.ZodObject = z.ZodObject,
  Result extends z.ZodObject = z.ZodObject,
> {
  name: Name;
  title: string;
  /** The question that it answers, in one sentence. */
  question: string;
  /** A strict object of flat fields, each with a description. */
  options: Options;
  /** Includes `options`: every option as resolved, such that running with them gives this result again. */
  result: Result;
  /** By default a test is given only the columns that its options name. */
  readsEveryColumn?(options: z.output<Options>): boolean;
  /** Roughly the nanoseconds that a run would take on one core, found without doing the work. */
  cost(data: Dataset, options: z.output<Options>): number;
  run(data: Dataset, options: z.output<Options>): z.output<Result>;
  /** The main figures, each with its label. A number is shown as an amount, so give a p-value as `probability(p)`. */
  lines(result: z.output<Result>): [label: string, value: string | number][];
  figure?(result: z.output<Result>): Figure;
}

export function declareTest<
  const Name extends string,
  Options extends z.ZodObject,
  Result extends z.ZodObject,
>(declaration: Declaration<Name, Options, Result>): Declaration<Name, Options, Result> {
  return declaration;
}
