import { beforeAll, describe, expect, test } from 'vitest';
import { drawResamples } from '../../../src/stats/resampling/stationary.ts';
import { calibratedConfidenceSet } from '../../../src/stats/snooping/confidence-set/calibrated.ts';
import { createScorer } from '../../../src/stats/snooping/scoring/scorer.ts';
import { eachModel, joinScores } from '../../../src/stats/snooping/scoring/scores.ts';
import { StepDown, stepM } from '../../../src/stats/snooping/step-down.ts';
import { defineStudy } from '../../../src/stats/snooping/study/define.ts';
import { summarize } from '../../../src/stats/snooping/summary.ts';
import { sample, seededNormal } from '../../support/random.ts';

const q = 0.5;
const B = 499;
const RUNS = 500;
const LEVEL = 0.05;
const MARGIN = 3 * Math.sqrt((LEVEL * (1 - LEVEL)) / RUNS);

const rejected = (p) => p <= LEVEL;

function pick({ v, d, calibration: { kappa, deviation, w } }, models) {
  return joinScores(
    models.map((k) => {
      const own = (array, width = 1) => array.subarray(k * width, (k + 1) * width);
      return {
        v: own(v),
        d: own(d, B),
        calibration: { kappa: own(kappa), deviation: own(deviation), w: own(w, B) },
      };
    }),
  );
}

function withBenchmark({ scores: { v, d }, columns, ...rest }) {
  const scores = joinScores([
    { v, d },
    { v: new Float64Array(1), d: new Float64Array(B) },
  ]);
  return { ...rest, scores, columns: [...columns, new Float64Array(columns[0].length)] };
}

describe.each([1000, 400, 120])('n = %d', (n) => {
  const study = defineStudy({ input: 'performance', n, measures: ['mean'], calibratedFor: q });

  /** For each run, on fresh data: ten worthless models, and the same with three made winners. */
  let runs;

  beforeAll(() => {
    const normal = seededNormal('winners');
    const drawn = [1, 2, 3, 4, 5].map((seed) => drawResamples({ n, B, q, rng: 'ran2', seed }));
    const scorers = drawn.map((resamples) => createScorer(study, resamples));
    runs = Array.from({ length: RUNS }, (_, run) => {
      const market = sample(n, normal);
      const noise = Array.from({ length: 10 }, () => market.map((common) => 0.6 * common + 0.8 * normal()));
      const winners = noise.slice(0, 3).map((model) => model.map((x) => x + 6 / Math.sqrt(n)));
      const series = [...winners, ...noise];
      const [scores] = scorers[run % scorers.length].score(series);
      const searchOf = (models) => ({
        scores: pick(scores, models),
        columns: models.map((k) => series[k]),
        resamples: drawn[run % drawn.length],
        c: study.calibrationFactor,
      });
      return {
        worthless: searchOf([3, 4, 5, 6, 7, 8, 9, 10, 11, 12]),
        mixed: searchOf([0, 1, 2, 6, 7, 8, 9, 10, 11, 12]),
      };
    });
  });

  const rate = (happens) => runs.filter(happens).length / RUNS;

  /** The p-values of the even-numbered models, when the others are sealed. */
  function halfSealed(scores) {
    const stepDown = new StepDown(B);
    stepDown.addSealed(summarize(pick(scores, [1, 3, 5, 7, 9]), study.spaThreshold).spa.upper);
    for (const { studentized } of eachModel(pick(scores, [0, 2, 4, 6, 8])))
      stepDown.addModel(studentized.t, studentized.w);
    return stepDown.adjustedPValues();
  }

  test('on noise, StepM names a false winner about 1 time in 20', () => {
    const errors = rate(({ worthless }) => stepM(worthless.scores).some(rejected));
    expect(Math.abs(errors - LEVEL)).toBeLessThan(MARGIN);
  });

  test('StepM finds true winners, and holds its error rate among the rest', () => {
    const errors = rate(({ mixed }) => stepM(mixed.scores).slice(3).some(rejected));
    expect(Math.abs(errors - LEVEL)).toBeLessThan(MARGIN);
    expect(rate(({ mixed }) => stepM(mixed.scores).slice(0, 3).every(rejected))).toBeGreaterThan(0.9);
  });

  test('StepM holds its error rate with half the models sealed', () => {
    expect(rate(({ worthless }) => halfSealed(worthless.scores).some(rejected))).toBeLessThan(LEVEL + MARGIN);
    expect(rate(({ mixed }) => halfSealed(mixed.scores).slice(2).some(rejected))).toBeLessThan(
      LEVEL + MARGIN,
    );
    expect(rate(({ mixed }) => halfSealed(mixed.scores).slice(0, 2).every(rejected))).toBeGreaterThan(0.9);
  });

  test.each(['max', 'range'] as const)(
    'the %s confidence set keeps all the best about 19 times in 20',
    (statistic) => {
      const pValues = (input) => calibratedConfidenceSet(withBenchmark(input), statistic);
      const lossesAmongEquals = rate(({ worthless }) => pValues(worthless).some(rejected));
      expect(Math.abs(lossesAmongEquals - LEVEL)).toBeLessThan(MARGIN);
      const sets = runs.map(({ mixed }) => pValues(mixed));
      expect(rate((_, run) => sets[run].slice(0, 3).some(rejected))).toBeLessThan(LEVEL + MARGIN);
      expect(rate((_, run) => sets[run].slice(3).every(rejected))).toBeGreaterThan(0.8);
    },
  );
});
