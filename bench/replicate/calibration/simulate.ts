import { Random } from '../../../src/stats/random.ts';
import { defaultLags } from '../../../src/stats/regression/long-run-variance.ts';
import { drawResamples } from '../../../src/stats/resampling/stationary.ts';
import { calibratedConfidenceSet } from '../../../src/stats/snooping/confidence-set/calibrated.ts';
import { confidenceSet } from '../../../src/stats/snooping/confidence-set/plain.ts';
import { countExceedances, pValue } from '../../../src/stats/snooping/p-values.ts';
import { calibrationFactor } from '../../../src/stats/snooping/scoring/calibration.ts';
import { monteCarloScores } from '../../../src/stats/snooping/scoring/monte-carlo.ts';
import { createScorer } from '../../../src/stats/snooping/scoring/scorer.ts';
import type { Scores } from '../../../src/stats/snooping/scoring/scores.ts';
import { stepM } from '../../../src/stats/snooping/step-down.ts';
import { defineStudy } from '../../../src/stats/snooping/study/define.ts';
import { summarize } from '../../../src/stats/snooping/summary.ts';
import { drawModels, NOISES, NORMAL, type Noise } from './noise.ts';

export const LEVEL = 0.05;
const q = 0.1;
const B = 199;
/** For power, the first model is this many standard errors ahead. */
const LEAD = 3.5;

export interface Design {
  models: number;
  n: number;
  runs: number;
  /** The Monte Carlo method costs the most, so it takes only the first runs. */
  monteCarloRuns: number;
}

/** How often a test rejected. */
export interface Tally {
  runs: number;
  calibrated: number;
  plain: number;
}

/** By the name of the test. */
export type Tallies = Map<string, Tally>;

export const rejects = (p: number | null): boolean => p !== null && p <= LEVEL;

function record(tallies: Tallies, test: string, [calibrated, plain]: boolean[]): void {
  const tally = tallies.get(test) ?? { runs: 0, calibrated: 0, plain: 0 };
  tally.runs++;
  tally.calibrated += Number(calibrated);
  tally.plain += Number(plain);
  tallies.set(test, tally);
}

/** Calibrated scores, and format 1's, which are the same without their calibration. */
const bothForms = (scores: Scores): Scores[] => [scores, { v: scores.v, d: scores.d }];

/** Every run has fresh data and fresh resamples. The kinds of noise share a run's resamples. */
export function simulate(design: Design): { size: Map<Noise, Tallies>; power: Tallies } {
  const { models, n } = design;
  const study = defineStudy({ input: 'performance', n, measures: ['mean', 'sharpe'], calibratedFor: q });
  const c = calibrationFactor(n, q);
  const random = new Random(`calibration ${models} ${n}`);
  const size = new Map<Noise, Tallies>(NOISES.map((noise) => [noise, new Map()]));
  const power: Tallies = new Map();

  function recordTests(tallies: Tallies, scores: Scores, suffix = ''): void {
    const summaries = bothForms(scores).map((form) => summarize(form, study.spaThreshold));
    const reaches = (draws: Float64Array, statistic: number) =>
      rejects(pValue(countExceedances(draws, statistic), B));
    record(
      tallies,
      `Reality Check${suffix}`,
      summaries.map(({ maxima, V }) => reaches(maxima, V)),
    );
    record(
      tallies,
      `SPA${suffix}`,
      summaries.map(({ spa }) => spa !== null && reaches(spa.consistent, spa.statistic)),
    );
  }

  for (let run = 1; run <= design.runs; run++) {
    const resamples = drawResamples({ n, B, q, rng: 'ran2', seed: run });
    const scorer = createScorer(study, resamples);
    const recordMonteCarlo = (tallies: Tallies, series: Float64Array[]) => {
      if (run > design.monteCarloRuns) return;
      recordTests(
        tallies,
        monteCarloScores(study, series, { B, lags: defaultLags(n), seed: run }),
        ', Monte Carlo',
      );
    };
    for (const [noise, tallies] of size) {
      const columns = drawModels(noise, design, random);
      const [scores, bySharpe] = scorer.score(columns);
      recordTests(tallies, scores);
      recordTests(tallies, bySharpe, ' by Sharpe');
      record(
        tallies,
        'StepM',
        bothForms(scores).map((form) => stepM(form).some(rejects)),
      );
      recordMonteCarlo(tallies, columns);
      for (const statistic of models > 1 ? (['max', 'range'] as const) : []) {
        const sets = [
          calibratedConfidenceSet({ scores, columns, resamples, c }, statistic),
          confidenceSet(scores, statistic),
        ];
        record(
          tallies,
          `Set ${statistic}`,
          sets.map((pValues) => pValues.some(rejects)),
        );
      }
    }
    const [first, ...rest] = drawModels(NORMAL, design, random);
    const oneAhead = [first.map((x) => x + LEAD / Math.sqrt(n)), ...rest];
    recordTests(power, scorer.score(oneAhead)[0]);
    recordMonteCarlo(power, oneAhead);
  }
  return { size, power };
}
