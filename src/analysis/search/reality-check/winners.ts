import { seriesOf } from '../../../ledger/search/series/batch.ts';
import type { Notice } from '../../../notices.ts';
import { drawResamples, type Resamples } from '../../../stats/resampling/stationary.ts';
import { fitsCalibratedSet } from '../../../stats/snooping/confidence-set/calibrated.ts';
import { joinScores, type Scores } from '../../../stats/snooping/scoring/scores.ts';
import { stepM } from '../../../stats/snooping/step-down.ts';
import { benchmarkScores, setFromScores, setFromSeries, UNCALIBRATED_SET } from '../models/confidence-set.ts';
import type { CheckedTable } from './checked-table.ts';
import { comparesModelsAlone, type Result } from './schemas.ts';

export function stepMOf({ batch, options }: CheckedTable, parts: Scores[]): Result['stepM'] {
  return stepM(joinScores(parts)).map((p, k) => ({
    name: batch[k].name,
    adjustedPValue: p,
    wins: p !== null && p <= options.alpha,
  }));
}

/** From the scores that the search has `kept`, where they serve. With `fromScores` it goes by them alone. */
export function setOf(
  { study, batch, options }: CheckedTable,
  { kept, resamples, fromScores }: { kept: Scores[]; resamples?: Resamples; fromScores?: boolean },
): { confidenceSet: Result['confidenceSet']; notices: Notice[] } {
  const statistic = options.confidenceSet === 'range' ? 'range' : 'max';
  const alone = comparesModelsAlone(options);
  const series = [...seriesOf(batch), ...(alone ? [] : [study.benchmark])];
  // Without a benchmark, the search scored the models against their average; without resamples, by Monte Carlo.
  const scored = resamples && !alone ? kept : [];
  const pValues = fromScores
    ? setFromScores([...kept, benchmarkScores(options.B)], statistic)
    : setFromSeries(
        { study, series, resamples: resamples ?? drawResamples(options), q: options.q, scored },
        statistic,
      );
  const fateOf = (k: number) => ({ pValue: pValues[k], included: pValues[k] > options.alpha });
  return {
    confidenceSet: {
      ...(!alone && { benchmark: fateOf(batch.length) }),
      models: batch.map(({ name }, k) => ({ name, ...fateOf(k) })),
    },
    notices:
      fromScores || fitsCalibratedSet({ ...options, models: series.length }, statistic)
        ? []
        : [UNCALIBRATED_SET],
  };
}
