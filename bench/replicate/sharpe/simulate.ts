import { setFromSeries } from '../../../src/analysis/search/models/confidence-set.ts';
import { Random } from '../../../src/stats/random.ts';
import { defaultLags } from '../../../src/stats/regression/long-run-variance.ts';
import { drawResamples, type Resamples } from '../../../src/stats/resampling/stationary.ts';
import { testFinalists } from '../../../src/stats/snooping/holdout.ts';
import { countExceedances, pValue } from '../../../src/stats/snooping/p-values.ts';
import { monteCarloScores } from '../../../src/stats/snooping/scoring/monte-carlo.ts';
import { createScorer } from '../../../src/stats/snooping/scoring/scorer.ts';
import { allocateScores, arraysOf, type Scores } from '../../../src/stats/snooping/scoring/scores.ts';
import { stepM } from '../../../src/stats/snooping/step-down.ts';
import { defineStudy, defineStudyAndHoldout } from '../../../src/stats/snooping/study/define.ts';
import type { Study } from '../../../src/stats/snooping/study/inputs.ts';
import { summarize } from '../../../src/stats/snooping/summary.ts';
import { createSumKernel, type SumKernel } from '../../../src/stats/snooping/sums/sum-kernel.ts';
import { drawModels, type Noise } from '../calibration/noise.ts';
import { rejects } from '../calibration/simulate.ts';
import {
  BOOTSTRAP,
  COMPARED_FORMATS,
  type ComparedFormat,
  drawSearches,
  INDEPENDENT_NOISES,
  MODELS,
  SEARCH_SIZES,
  type Search,
  studyOptions,
} from './design.ts';

const { B, q } = BOOTSTRAP;
/** For power, the first model's Sharpe ratio is this much over √n ahead. */
const LEAD = 3.5;

/** By the label of a cell, how many runs rejected in each format that was tried. */
export type Rejections = Map<string, Partial<Record<ComparedFormat, number>>>;

/** One run on one kind of noise. The kinds share a run's resamples. */
interface Trial {
  n: number;
  noise: Noise;
  random: Random;
  seed: number;
  resamples: Resamples;
  kernel: SumKernel;
  record(label: string, format: ComparedFormat, rejected: Record<string, boolean>): void;
}

export function simulate(
  play: (trial: Trial) => void,
  { n, runs, noises = INDEPENDENT_NOISES }: { n: number; runs: number; noises?: Noise[] },
): Rejections {
  const rejections: Rejections = new Map();
  const randoms = noises.map(({ name }) => new Random(`sharpe ${n} ${name}`));
  for (let seed = 1; seed <= runs; seed++) {
    const resamples = drawResamples({ ...BOOTSTRAP, n, seed });
    const kernel = createSumKernel(resamples);
    for (const [k, noise] of noises.entries()) {
      const record: Trial['record'] = (label, format, rejected) => {
        for (const test in rejected) {
          const key = `${label}, ${noise.name}, ${test}`;
          const counts = rejections.get(key) ?? {};
          counts[format] = (counts[format] ?? 0) + Number(rejected[test]);
          rejections.set(key, counts);
        }
      };
      play({ n, noise, random: randoms[k], seed, resamples, kernel, record });
    }
  }
  return rejections;
}

/** A model's score depends on no other model, so a smaller search needs no scoring of its own. */
function firstScores(scores: Scores, models: number): Scores {
  const arrays = arraysOf(scores);
  return allocateScores({ models, B, calibrated: true }, (length) =>
    (arrays.shift() as Float64Array).subarray(0, length),
  );
}

function testsOf(
  scores: Scores,
  { spaThreshold }: Study,
): Record<'Reality Check' | 'SPA' | 'StepM', boolean> {
  const { maxima, V, spa } = summarize(scores, spaThreshold);
  const reaches = (draws: Float64Array, statistic: number) =>
    rejects(pValue(countExceedances(draws, statistic), B));
  return {
    'Reality Check': reaches(maxima, V),
    SPA: spa !== null && reaches(spa.consistent, spa.statistic),
    StepM: stepM(scores).some(rejects),
  };
}

const bootstrapScores = (study: Study, models: Float64Array[], { resamples, kernel }: Trial): Scores =>
  createScorer(study, resamples, () => kernel).score(models)[0];

const drawnScores = (study: Study, models: Float64Array[], { n, seed }: Trial): Scores =>
  monteCarloScores(study, models, { B, lags: defaultLags(n), seed });

const labelOf = (models: number, { n }: Trial, against: string) => `${models} × ${n} against ${against}`;

/** A search of n periods, and a holdout of n more in which every model is a finalist. */
export function playSize(trial: Trial): void {
  const { n, noise, random, resamples, record } = trial;
  for (const [against, { benchmark, models }] of Object.entries(drawSearches(noise, 2 * n, random))) {
    const seen = models.map((series) => series.subarray(0, n));
    for (const format of COMPARED_FORMATS) {
      const { study, held } = defineStudyAndHoldout(studyOptions(benchmark, format), n);
      const scores = bootstrapScores(study, seen, trial);
      for (const size of SEARCH_SIZES) {
        const { SPA, StepM } = testsOf(firstScores(scores, size), study);
        record(labelOf(size, trial, against), format, { SPA, StepM });
        // Format 2's holdout has the size of its StepM.
        if (format === 2) continue;
        const holdout = { study, held, resamples, calibrationFactor: study.calibrationFactor };
        const finalists = testFinalists(holdout, 'sharpe', models.slice(0, size));
        record(labelOf(size, trial, against), format, {
          holdout: finalists.some(({ adjustedPValue }) => rejects(adjustedPValue)),
        });
      }
    }
  }
}

/** SPA against zero, with the first model `lead`/√n ahead. */
function playLead(lead: number, score: typeof bootstrapScores): (trial: Trial) => void {
  return (trial) => {
    const { n, noise, random, record } = trial;
    const [first, ...rest] = drawModels(noise, { models: MODELS, n }, random);
    const models = [first.map((x) => x + lead / Math.sqrt(n)), ...rest];
    for (const format of COMPARED_FORMATS) {
      const study = defineStudy(studyOptions(new Float64Array(n), format));
      record(labelOf(MODELS, trial, 'zero'), format, {
        SPA: testsOf(score(study, models, trial), study).SPA,
      });
    }
  };
}

export const playNoise = playLead(0, bootstrapScores);
export const playPower = playLead(LEAD, bootstrapScores);
export const playMonteCarloPower = playLead(LEAD, drawnScores);

/** These tests cost more, so they take two of the benchmarks. */
function* studiesOf({
  noise,
  n,
  random,
}: Trial): Iterable<Search & { against: string; format: ComparedFormat; study: Study }> {
  const searches = drawSearches(noise, n, random);
  for (const against of ['zero', 'a market'] as const) {
    for (const format of COMPARED_FORMATS) {
      const search = searches[against];
      yield { ...search, against, format, study: defineStudy(studyOptions(search.benchmark, format)) };
    }
  }
}

/** Whether the set drops any of the models or the benchmark, which are all equally good. */
export function playSet(trial: Trial): void {
  const { resamples, record } = trial;
  for (const { against, format, study, benchmark, models } of studiesOf(trial)) {
    const scores = bootstrapScores(study, [benchmark, ...models], trial);
    for (const size of SEARCH_SIZES) {
      const series = [benchmark, ...models.slice(0, size)];
      const input = { study, series, resamples, q, scored: [firstScores(scores, size + 1)] };
      const drops = (statistic: 'max' | 'range') => setFromSeries(input, statistic).some(rejects);
      record(labelOf(size, trial, against), format, { max: drops('max'), range: drops('range') });
    }
  }
}

export function playMonteCarlo(trial: Trial): void {
  for (const { against, format, study, models } of studiesOf(trial)) {
    const scores = drawnScores(study, models, trial);
    for (const size of SEARCH_SIZES)
      trial.record(labelOf(size, trial, against), format, testsOf(firstScores(scores, size), study));
  }
}
