import { DEFAULT_FINALISTS } from '../../../src/analysis/search/holdout/settings.ts';
import { drawResamples } from '../../../src/stats/resampling/stationary.ts';
import { testFinalists } from '../../../src/stats/snooping/holdout.ts';
import { Outliner } from '../../../src/stats/snooping/outline.ts';
import { countExceedances, pValue } from '../../../src/stats/snooping/p-values.ts';
import { calibrationFactor } from '../../../src/stats/snooping/scoring/calibration.ts';
import { createScorer } from '../../../src/stats/snooping/scoring/scorer.ts';
import { defineStudyAndHoldout } from '../../../src/stats/snooping/study/define.ts';
import { PERIODS } from './searches.ts';

export const BOOTSTRAP = { B: 199, q: 0.1, rng: 'seedrandom' } as const;

/** All the models of one team, over all periods. */
type Team = readonly Float64Array[];

export interface Project {
  searchPeriods: number;
  /** The Reality Check's, over the search periods. */
  pValue(team: Team): number;
  /** Each finalist's adjusted p-value over the held periods, in order of submission. */
  close(teams: readonly Team[]): number[];
}

/** A calibrated project against a benchmark of 0, scored by the ledger's own functions but never stored. */
export function createProject(seed: number, heldPeriods = 0): Project {
  const { B, q } = BOOTSTRAP;
  const searchPeriods = PERIODS - heldPeriods;
  const { study, held } = defineStudyAndHoldout(
    { input: 'performance', n: PERIODS, benchmark: 0, calibratedFor: q },
    heldPeriods,
  );
  const scorer = createScorer(study, drawResamples({ ...BOOTSTRAP, seed, n: searchPeriods }));
  const outliner = new Outliner(study, DEFAULT_FINALISTS);
  const outline = (team: Team) => {
    const seen = team.map((series) => series.subarray(0, searchPeriods));
    return outliner.score(scorer, seen)[0];
  };
  const finalistsOf = (team: Team) => {
    const { leaders } = outline(team);
    return team.filter((_, k) => leaders.some(({ model }) => model === k));
  };
  return {
    searchPeriods,
    pValue(team) {
      const { maxima, V } = outline(team).summary;
      return pValue(countExceedances(maxima, V), B);
    },
    close(teams) {
      const holdout = {
        study,
        held,
        resamples: drawResamples({ ...BOOTSTRAP, seed, n: heldPeriods }),
        calibrationFactor: calibrationFactor(heldPeriods, q),
      };
      const results = testFinalists(holdout, 'mean', teams.flatMap(finalistsOf));
      return results.map(({ adjustedPValue }) => adjustedPValue ?? 1);
    },
  };
}
