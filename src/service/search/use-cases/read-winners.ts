import { sampleWarnings, sharpeWarnings } from '../../../analysis/search/cautions.ts';
import { UNCALIBRATED_SET } from '../../../analysis/search/models/confidence-set.ts';
import { sortRows } from '../../../analysis/search/models/table.ts';
import { pageIn } from '../../../api/common.ts';
import type { ConfidenceSet, ConfidenceSetQuery, StepM, StepMQuery } from '../../../api/search/winners.ts';
import { digestOf } from '../../../ledger/blob.ts';
import { searchPart } from '../../../ledger/search/definition.ts';
import { utf8 } from '../../../log/bytes.ts';
import { notice, warned } from '../../../notices.ts';
import { fitsCalibratedSet } from '../../../stats/snooping/confidence-set/calibrated.ts';
import { checkConfidenceSetSize } from '../../../stats/snooping/confidence-set/plain.ts';
import { Shelf } from '../../cache.ts';
import { readBlobs, readOnce } from '../../reads/run-read.ts';
import { withModelTable } from '../models/model-tables.ts';
import { scoringContextOf } from '../models/scoring-context.ts';
import type { ReadSearch } from '../project.ts';

const confidenceSets = new Shelf<Float64Array>('asked', (pValues) => pValues.byteLength);

export async function readConfidenceSet(
  project: ReadSearch,
  query: ConfidenceSetQuery,
): Promise<ConfidenceSet> {
  const { ledger, slug, definition, reader } = project;
  const { alpha, statistic } = query;
  const { rows, chunks, sealed, measure, size } = await withModelTable(project, query, (table) => ({
    ...table,
    rows: table.rows,
    chunks: [...table.chunks],
  }));
  const models = rows.length + 1;
  checkConfidenceSetSize(models, definition.B);
  const from = fitsCalibratedSet({ ...searchPart(definition), models }, statistic) ? 'series' : 'scores';
  const digests = chunks.map((chunk) => chunk[from]);
  const key = `${slug}/${measure}/${statistic}/${digestOf(utf8(digests.join()))}`;
  const compute = async () => {
    const loaded = await readBlobs(project, digests);
    const input = {
      context: await scoringContextOf(project),
      measure,
      statistic,
      from,
      chunks: loaded,
    } as const;
    return ledger.workers.run('confidenceSetOf', input, loaded, reader.signal);
  };
  const pValues = await readOnce(project, { lane: 'workers', shelf: confidenceSets, key }, compute);

  const fate = (k: number) => ({ pValue: pValues[k], included: pValues[k] > alpha });
  const ranked = rows
    .map(({ number, name, team, entry, value }, k) => ({ number, name, team, entry, value, ...fate(k) }))
    .sort((a, b) => b.pValue - a.pValue || b.value - a.value);
  return {
    measure,
    size,
    alpha,
    statistic,
    included: ranked.filter((row) => row.included).length,
    benchmark: fate(rows.length),
    notCovered: { sealed, withoutVariation: 0 },
    ...warned([
      ...sampleWarnings({ ...searchPart(definition), calibrated: true }),
      ...sharpeWarnings(definition, measure),
      from === 'scores' && UNCALIBRATED_SET,
      sealed > 0 &&
        notice('sealed-left-out', `${sealed} sealed models are left out; the best model may be among them.`),
    ]),
    ...pageIn(ranked, query),
  };
}

export function readStepM(project: ReadSearch, query: StepMQuery): Promise<StepM> {
  const { alpha } = query;
  return withModelTable(project, query, ({ rows, sealed, studentized, measure, size }) => {
    const ranked = sortRows(rows, { sort: 't' }).map((row) => ({
      ...row,
      wins: row.adjustedPValue !== null && row.adjustedPValue <= alpha,
    }));
    const withoutVariation = rows.filter((row) => row.t === null).length;
    const found = [
      ...sampleWarnings(searchPart(project.definition)),
      ...sharpeWarnings(project.definition, measure),
      project.state.adaptive &&
        notice(
          'adaptive-search',
          'The search was adaptive, so these p-values are too small. Only a holdout settles it.',
        ),
      !studentized &&
        notice(
          'not-studentized',
          'StepM is unavailable: a contribution came from a share file without studentized maxima.',
        ),
      studentized &&
        sealed > 0 &&
        notice(
          'sealed-left-out',
          `${sealed} sealed models count against every step, but cannot themselves be named as winners.`,
        ),
      withoutVariation > 0 &&
        notice('no-variation', `${withoutVariation} models have no variation, and get no adjusted p-value.`),
    ];
    return {
      measure,
      size,
      alpha,
      winners: ranked.filter((row) => row.wins).length,
      notCovered: { sealed, withoutVariation },
      ...warned(found),
      ...pageIn(ranked, query),
    };
  });
}
