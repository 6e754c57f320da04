import {
  benchmarkScores,
  setFromScores,
  setFromSeries,
} from '../../analysis/search/models/confidence-set.ts';
import type { SetStatistic } from '../../api/search/winners.ts';
import { searchPart } from '../../ledger/search/definition.ts';
import { unpackSeries } from '../../ledger/search/series/series-bytes.ts';
import type { Measure } from '../../stats/snooping/study/measures.ts';
import { unpackScores } from './score-bytes.ts';
import { loadContext, type ScoringContext } from './scoring-context.ts';

export interface ConfidenceSetTask {
  context: ScoringContext;
  measure: Measure;
  statistic: SetStatistic;
  /** What the chunks hold: series, or stored scores when the series would be too many. */
  from: 'series' | 'scores';
  chunks: Uint8Array[];
}

/** P-values of the stored models, in order, and last of the benchmark. */
export async function confidenceSetOf({
  context,
  measure,
  statistic,
  from,
  chunks,
}: ConfidenceSetTask): Promise<Float64Array> {
  const { definition } = context;
  if (from === 'scores') {
    const parts = chunks.map((bytes) => unpackScores(bytes, definition));
    return setFromScores([...parts, benchmarkScores(definition.B)], statistic);
  }
  const { study, resamples } = await loadContext(context);
  const series = [...chunks.flatMap((bytes) => unpackSeries(searchPart(definition), bytes)), study.benchmark];
  return setFromSeries(
    { study: { ...study, measures: [measure] }, series, resamples: resamples(), q: definition.q },
    statistic,
  );
}
