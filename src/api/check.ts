import { z } from 'zod';
import { modelChecker, modelsPerChunk } from '../ledger/batch.ts';
import { inputSchema, measureSchema, seedSchema } from '../ledger/definition.ts';
import { findSlips } from '../ledger/slips.ts';
import { recordPool } from '../ledger/view.ts';
import { InputError } from '../stats/errors.ts';
import { checkBootstrap, drawResamples } from '../stats/resampling/stationary.ts';
import { defineStudy } from '../stats/snooping/inputs.ts';
import { createScorer } from '../stats/snooping/scorer.ts';
import { mergeSummaries, type Summary, summarize } from '../stats/snooping/summary.ts';
import type { Table } from '../tables/table.ts';
import { describeView } from './describe-state.ts';
import { bootstrapShape } from './projects.ts';
import type { StateView } from './state.ts';
import { splitStudy, studyColumnsSchema } from './study-columns.ts';

export const checkOptionsSchema = z.object({
  input: inputSchema.describe("What the models' columns hold"),
  ...studyColumnsSchema.shape,
  measure: measureSchema.optional().describe("The input's first by default"),
  ...bootstrapShape,
  seed: seedSchema.default(1).describe('Fixed by default, so that a rerun gives the same answer'),
});
export type CheckOptions = z.output<typeof checkOptionsSchema>;

export interface Checked extends Omit<StateView, 'size' | 'best'> {
  best: Omit<NonNullable<StateView['best']>, 'team' | 'entry'>;
  options: CheckOptions & { n: number };
}

/** What a ledger with these settings would say of the table's models. */
export function checkTable(table: Table, options: CheckOptions): Checked {
  const { input, measure } = options;
  const settings = { ...options, n: table.rows };
  checkBootstrap(settings);
  const { benchmark, target, models } = splitStudy(table, options);
  if (models.length === 0) throw new InputError('the table has no column left to be a model');
  const study = defineStudy({ input, n: table.rows, measures: measure && [measure], benchmark, target });
  const batch = { names: models.map(({ name }) => name), series: models.map(modelChecker(settings, table)) };

  const scorer = createScorer(study, drawResamples(settings));
  const step = modelsPerChunk(settings);
  const summaryFrom = (k: number): Summary =>
    summarize(scorer.score(batch.series.slice(k, k + step))[0], study.spaThreshold);
  let summary = summaryFrom(0);
  for (let k = step; k < models.length; k += step) summary = mergeSummaries(summary, summaryFrom(k));

  const { view, draws } = recordPool({
    summary,
    leader: {
      entry: 0,
      team: '',
      name: batch.names[summary.best.model],
      exceedances: summary.best.exceedances,
    },
  });
  const {
    best: { team: _team, entry: _entry, ...best },
    ...figures
  } = describeView(view, draws.bytes, settings);
  return {
    measure: study.measures[0],
    ...figures,
    best,
    warnings: [...findSlips(study, batch), ...figures.warnings],
    options: { ...settings, measure: study.measures[0] },
  };
}
