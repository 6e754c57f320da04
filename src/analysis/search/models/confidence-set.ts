import type { SetStatistic } from '../../../api/search/winners.ts';
import { type Notice, notice } from '../../../notices.ts';
import type { Resamples } from '../../../stats/resampling/stationary.ts';
import {
  calibratedConfidenceSet,
  fitsCalibratedSet,
} from '../../../stats/snooping/confidence-set/calibrated.ts';
import { confidenceSet } from '../../../stats/snooping/confidence-set/plain.ts';
import { calibrationFactor } from '../../../stats/snooping/scoring/calibration.ts';
import { createScorer, inGroups } from '../../../stats/snooping/scoring/scorer.ts';
import { allocateScores, joinScores, type Scores } from '../../../stats/snooping/scoring/scores.ts';
import { differenceOf } from '../../../stats/snooping/study/difference.ts';
import type { Series, Study } from '../../../stats/snooping/study/inputs.ts';
import { MEASURES } from '../../../stats/snooping/study/measures.ts';

/** Said when a set is too large to be studentized from its series. */
export const UNCALIBRATED_SET: Notice = notice(
  'set-not-calibrated',
  "This confidence set is too large to calibrate, so it uses the bootstrap's own standard errors. With n·q below 500 those drop equal models too often.",
);

/** The benchmark, measured against itself. */
export function benchmarkScores(B: number): Scores {
  return allocateScores({ models: 1, B, calibrated: false });
}

function plainScores(parts: readonly Scores[]): Scores {
  return joinScores(parts.map(({ v, d }) => ({ v, d })));
}

/** The set as Hansen, Lunde and Nason have it, which needs only scores. */
export function setFromScores(parts: readonly Scores[], statistic: SetStatistic): Float64Array {
  return confidenceSet(plainScores(parts), statistic);
}

interface SetInput {
  study: Study;
  series: readonly Series[];
  resamples: Resamples;
  q: number;
  /** The scores of the first series, where this study and these resamples have given them already. */
  scored?: readonly Scores[];
}

/** Each series' p-value, by the study's first measure. The benchmark takes part if it is among them. */
export function setFromSeries(
  { study, series, resamples, q, scored = [] }: SetInput,
  statistic: SetStatistic,
): Float64Array {
  const { n, B } = resamples;
  const scorer = createScorer({ ...study, calibrationFactor: undefined }, resamples);
  const unscored = series.slice(scored.reduce((models, { v }) => models + v.length, 0));
  const parts = [...scored, ...Array.from(inGroups(unscored), (group) => scorer.score(group)[0])];
  if (!fitsCalibratedSet({ models: series.length, n, B, q }, statistic))
    return setFromScores(parts, statistic);
  const [measure] = study.measures;
  const standardised = MEASURES[measure].kind === 'ratio' && !study.earlier?.sharpeByInfluence;
  const difference = differenceOf(study, measure, { standardised });
  const columns = series.map((values) => {
    const f = new Float64Array(n);
    difference(values, f);
    return f;
  });
  return calibratedConfidenceSet(
    { scores: plainScores(parts), columns, resamples, c: calibrationFactor(n, q), standardised },
    statistic,
  );
}
