import { z } from 'zod';
import type { Found } from '../../../notices.ts';
import type { Measure } from '../../../stats/snooping/study/measures.ts';
import { performanceOf } from '../../../stats/snooping/study/performance.ts';
import { type Dataset, labelOf, type SampleReport } from '../../../stats/testing/dataset.ts';
import { panelShape } from '../../../stats/testing/panel.ts';
import { checkTable } from '../reality-check/checked-table.ts';
import { optionsSchema as checkSchema } from '../reality-check/schemas.ts';

const { input, benchmark, target, riskFree, measure, cost, levels, shift, warmUp } = checkSchema.shape;

/** The options by which the Reality Check reads a table. */
export const trialsShape = {
  input,
  benchmark,
  target,
  riskFree,
  measure,
  cost,
  levels,
  shift,
  warmUp,
  gaps: checkSchema.shape.gaps,
  ...panelShape,
  holdout: checkSchema.shape.holdout.describe(
    'Leaves the last periods out: their number, a fraction such as 0.25, or the first of them',
  ),
};
const trialsSchema = z.object(trialsShape);

/** The models that a search tried, each as its performance period by period. Higher is always better. */
export interface Trials {
  n: number;
  names: string[];
  measure: Measure;
  benchmark: Float64Array;
  /** Overwrites what the last call returned, so that a wide table is not held twice. */
  performance(model: number): Float64Array;
  sampleFrom(start: number): SampleReport;
  notices: Found;
  /** As in `CheckedTable`. */
  rival: string;
  hint: string;
}

export function readTrials(data: Dataset, given: z.output<typeof trialsSchema>): Trials {
  // Nothing is resampled, so the bootstrap's settings need only suit a table of any length.
  const settings = checkSchema.parse({ ...trialsSchema.parse(given), q: 1, calibrated: false });
  const checked = checkTable(data, settings, {});
  const { study, batch, notices, hint } = checked;
  const { n, measure } = checked.options;
  const write = performanceOf(study, study.measures[0]);
  const [benchmark, h] = [new Float64Array(n), new Float64Array(n)];
  // Returns with no benchmark are judged against the risk-free rate, which has been taken off them already.
  const isZero = given.benchmark === undefined || study.benchmark.every((x) => x === 0);
  if (given.input !== 'performance' || !isZero) write(study.benchmark, benchmark);
  return {
    n,
    names: batch.map(({ name }) => name),
    measure,
    benchmark,
    performance(model) {
      write(batch[model].series, h);
      return h;
    },
    sampleFrom: (start) => ({
      n: n - start,
      first: labelOf(checked, start),
      last: labelOf(checked, n - 1),
      trimmed: { start: 0, end: 0 },
    }),
    notices,
    rival: given.input === 'performance' && isZero && study.riskFree ? 'the risk-free rate' : checked.rival,
    hint,
  };
}

export const NOT_FOR_ADAPTIVE_SEARCH =
  'This does not allow for models that were tried and left out, or chosen in the light of earlier scores.';
