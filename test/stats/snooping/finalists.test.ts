import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Random } from '../../../src/stats/random.ts';
import { drawResamples } from '../../../src/stats/resampling/stationary.ts';
import { testFinalists } from '../../../src/stats/snooping/holdout.ts';
import { mergeOutlines, Outliner, topDistinct } from '../../../src/stats/snooping/outline.ts';
import { calibrationFactor } from '../../../src/stats/snooping/scoring/calibration.ts';
import { createScorer } from '../../../src/stats/snooping/scoring/scorer.ts';
import { defineStudy, defineStudyAndHoldout } from '../../../src/stats/snooping/study/define.ts';
import { indicesOf, slowScore } from './slow-twin.ts';

const BOOTSTRAP = { B: 199, q: 0.1, rng: 'ran2' } as const;

describe.each([true, false])('a ruined finalist, calibrated: %s', (calibrated) => {
  const [SEARCH, HELD] = [20, 120];
  const n = SEARCH + HELD;
  const { q } = BOOTSTRAP;
  const levered = (weight: number) => new Float64Array(n).fill(1).fill(weight, SEARCH);

  /** Against staying out of a market of pure noise. */
  function project(seed: number, earlier?) {
    const random = new Random(`ruin ${seed}`);
    const target = random.normals(n).map((x) => x / 100);
    const options = { input: 'weight', n, target, benchmark: 0, earlier } as const;
    const holdout = {
      ...defineStudyAndHoldout({ ...options, calibratedFor: calibrated ? q : undefined }, HELD),
      resamples: drawResamples({ ...BOOTSTRAP, n: HELD, seed }),
      calibrationFactor: calibrated ? calibrationFactor(HELD, q) : undefined,
    };
    return { holdout, random, target };
  }

  test.each(['mean', 'sharpe'] as const)(
    'wins on noise by %s under the earlier rules, and never now',
    (measure) => {
      for (let seed = 1; seed <= 20; seed++) {
        const result = (earlier?) =>
          testFinalists(project(seed, earlier).holdout, measure, [levered(1e40)])[0];
        expect(result({ ruinedFinalists: true, sharpeByInfluence: true }).adjustedPValue).toBeLessThan(0.05);
        expect(result()).toMatchObject({ adjustedPValue: null, lowerBound: null, ruined: true });
      }
    },
  );

  test.each(['mean', 'sharpe'] as const)(
    "leaves the others' figures by %s as if it were absent",
    (measure) => {
      for (let seed = 1; seed <= 5; seed++) {
        const { holdout, random, target } = project(seed);
        const [a, b, c] = [0, 10, 30].map((skill) => target.map((y) => skill * y + random.normal()));
        const results = testFinalists(holdout, measure, [levered(1e40), a, b, levered(-500), c]);
        const others = results.filter(({ ruined }) => !ruined);
        expect(others).toEqual(testFinalists(holdout, measure, [a, b, c]));
        expect(others.filter((each) => each.adjustedPValue === null || each.lowerBound === null)).toEqual([]);
      }
    },
  );

  test('is one that keeps a millionth or less, even of the first held period alone', () => {
    const { holdout, target } = project(1);
    const keeping = (share: number) => levered(1).with(SEARCH, (share - 1) / target[SEARCH]);
    const results = testFinalists(holdout, 'mean', [-1, 0.9e-6, 1.1e-6].map(keeping));
    expect(results.map(({ ruined }) => ruined)).toEqual([true, true, undefined]);
  });
});

describe('repeats', () => {
  /** Strikes out each model that an earlier one equals, then takes the best again and again. */
  function slowLeaders(all, count: number) {
    const same = (a, b) => a.omega !== undefined && a.value === b.value && a.omega === b.omega;
    let left = all.filter((item, k) => !all.slice(0, k).some((earlier) => same(earlier, item)));
    const leaders = [];
    while (leaders.length < count && left.length > 0) {
      const best = left.reduce((first, item) => (item.value > first.value ? item : first));
      leaders.push(best);
      left = left.filter((item) => item !== best);
    }
    return leaders;
  }

  test('topDistinct matches the plain twin', () => {
    const item = fc.record({
      value: fc.integer({ min: -2, max: 2 }),
      omega: fc.constantFrom(0, 1, 2, undefined),
    });
    fc.assert(
      fc.property(fc.array(item, { maxLength: 20 }), fc.nat(8), (items, count) => {
        const all = items.map((each, model) => ({ ...each, model }));
        expect(topDistinct(all, count)).toEqual(slowLeaders(all, count));
      }),
    );
  });

  const n = 24;
  const resamples = drawResamples({ ...BOOTSTRAP, n, seed: 1 });
  const random = new Random('repeats');
  // A series in another order has the same v and another ω, so it is no repeat.
  const pool = [0, 1, 2].flatMap(() => {
    const x = random.normals(n);
    return [x, x.toSorted()];
  });

  test.each([false, true])(
    'merged outlines have the leaders of the whole, with repeats standing: %s',
    (stand) => {
      const study = defineStudy({ input: 'performance', n, earlier: { repeatedFinalists: stand } });
      const scorer = createScorer(study, resamples);
      const figures = pool.map((x) => {
        const { v, d } = slowScore(study, 'mean', x, indicesOf(resamples));
        const omega = Math.sqrt(d.reduce((sum, draw) => sum + draw * draw, 0) / d.length);
        return { value: v, omega: stand ? undefined : omega };
      });
      const groups = fc.array(fc.array(fc.nat(pool.length - 1), { minLength: 1, maxLength: 6 }), {
        minLength: 1,
        maxLength: 5,
      });
      fc.assert(
        fc.property(groups, fc.integer({ min: 1, max: 7 }), (picks, count) => {
          const outliner = new Outliner(study, count);
          const [{ leaders }] = picks
            .map((group) =>
              outliner.score(
                scorer,
                group.map((k) => pool[k]),
              ),
            )
            .reduce((earlier, later) => mergeOutlines(earlier, later, count));
          expect(leaders).toEqual(
            slowLeaders(
              picks.flat().map((k, model) => ({ ...figures[k], model })),
              count,
            ),
          );
        }),
      );
    },
  );
});
