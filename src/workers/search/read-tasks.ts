import {
  benchmarkScores,
  setFromScores,
  setFromSeries,
} from '../../analysis/search/models/confidence-set.ts';
import { type Course, type CourseInput, courseOf } from '../../analysis/search/models/course.ts';
import type { SetStatistic } from '../../api/search/winners.ts';
import { type Definition, searchPart } from '../../ledger/search/definition.ts';
import { heldResampling } from '../../ledger/search/holdout/held.ts';
import { unpackSeries } from '../../ledger/search/series/series-bytes.ts';
import { eachModel } from '../../stats/snooping/scoring/scores.ts';
import type { HeldColumns } from '../../stats/snooping/study/define.ts';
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

export interface CourseTask extends Pick<CourseInput, 'study' | 'measure' | 'series'> {
  definition: Definition;
  /** The stored scores of the model's chunk, and its position among them. */
  scores: Uint8Array;
  position: number;
  held?: HeldColumns;
}

export function traceModel({ definition, scores, position, held, ...input }: CourseTask): Course {
  let next = 0;
  for (const score of eachModel(unpackScores(scores, definition)))
    if (next++ === position)
      return courseOf({ ...input, score, holdout: held && { held, ...heldResampling(definition) } });
  throw new Error(`the stored scores have no model ${position}`);
}
