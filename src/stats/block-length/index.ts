import { z } from 'zod';
import { InputError } from '../../errors.ts';
import { notice, warned } from '../../notices.ts';
import { quantity, quoted } from '../../wording.ts';
import { columnSchema, completeColumns, type Dataset, gapsSchema, rangeShape } from '../testing/dataset.ts';
import { type Declaration, declareTest, reportShape } from '../testing/declaration.ts';
import { medianBlockLength } from './automatic.ts';
import { lagsExamined, optimalBlockLengths } from './politis-white.ts';

const optionsSchema = z.strictObject({
  column: columnSchema.optional().describe('The series; by default every column but the benchmark'),
  benchmark: columnSchema.optional().describe('Subtracted from each series, as a project would'),
  gaps: gapsSchema,
  ...rangeShape,
});
type Options = z.output<typeof optionsSchema>;

const resultSchema = z.object({
  blockLength: z
    .number()
    .describe("The median of the series' mean block lengths for the stationary bootstrap"),
  q: z.number().describe('1/blockLength, for a new project'),
  series: z.array(z.object({ name: z.string(), stationary: z.number(), circular: z.number() })),
  ...reportShape,
  options: optionsSchema,
});

function run(data: Dataset, options: Options): z.output<typeof resultSchema> {
  const { column, benchmark } = options;
  const names = column ? [column] : data.columns.map(({ name }) => name).filter((name) => name !== benchmark);
  if (names.length === 0) throw new InputError('There is no column left to be a series.');
  const { columns, report } = completeColumns(data, benchmark ? [...names, benchmark] : names, options, 8);
  const base = benchmark ? columns.pop() : undefined;
  const series = base ? columns.map((values) => values.map((value, t) => value - base[t])) : columns;
  const estimates = series.map((values, k) => ({
    name: names[k],
    constant: values.every((value) => value === values[0]),
    ...optimalBlockLengths(values),
  }));

  const varying = estimates.filter((each) => !each.constant).map((each) => each.stationary);
  const blockLength = medianBlockLength(varying);
  const about = (chosen: typeof estimates, code: string, text: string) =>
    chosen.length > 0 && notice(code, `${quoted(chosen.slice(0, 5).map((each) => each.name))}: ${text}`);
  const subject = names.length === 1 ? quoted(names) : `the median of ${names.length} series`;
  return {
    blockLength,
    q: 1 / blockLength,
    series: estimates.map(({ name, stationary, circular }) => ({ name, stationary, circular })),
    conclusion: `For ${subject}${benchmark ? ` less ${quoted(benchmark)}` : ''}, blocks should average ${quantity(blockLength)} periods, which is q = ${quantity(1 / blockLength)}.`,
    sample: report,
    ...warned([
      about(
        estimates.filter((each) => each.constant),
        'no-variation',
        'constant, so it says nothing about dependence.',
      ),
      about(
        estimates.filter((each) => each.bounded),
        'long-dependence',
        'the dependence outlasts what this sample can measure; check that the series is stationary.',
      ),
      report.n < 100 && notice('short-sample', `With ${report.n} rows the estimate is rough.`),
    ]),
    options,
  };
}

export const blockLength: Declaration<'block-length', typeof optionsSchema, typeof resultSchema> =
  declareTest({
    name: 'block-length',
    title: 'Block length',
    question: "Which q suits a new project's bootstrap?",
    options: optionsSchema,
    result: resultSchema,
    readsEveryColumn: ({ column }) => column === undefined,
    cost: ({ rows, columns }) => 2 * rows * columns.length * (lagsExamined(rows) + 50),
    run,
    lines: ({ blockLength, q, series }) => [
      ['Suggested q', q],
      ['Mean block length', blockLength],
      ...series
        .slice(0, 20)
        .map(({ name, stationary }): [string, number] => [`Block length for ${name}`, stationary]),
    ],
  });
