import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { roundOf } from '../../../bench/replicate/forward/designs.ts';
import { prepaidBySteps } from '../../../bench/replicate/forward/tricks.ts';
import { realityCheck } from '../../../sdk/stats.ts';
import { Accounts } from '../../../src/stats/forward/accounts.ts';
import { Scoreboard } from '../../../src/stats/forward/scoreboard.ts';
import { packRounds, unpackRounds } from '../../../src/stats/forward/scored-round.ts';
import { jointResult, leaderOf, newcomer } from '../../../src/stats/forward/standings.ts';
import { Random } from '../../../src/stats/random.ts';
import { seededNormal } from '../../support/random.ts';
import { played, roundData, seededCase, studyWith } from './cases.ts';
import { stakesOf, standingOf } from './twin.ts';

const forSeeds = (numRuns: number, check: (seed: number) => void) =>
  fc.assert(fc.property(fc.nat(), check), { numRuns });
const PLAN = { length: 12, B: 100, rng: 'seedrandom', seed: 1 } as const;

test("the standings are the plain twin's, to the bit", () =>
  forSeeds(400, (seed) => {
    const { study, rounds } = seededCase(seed);
    const found = played(study, rounds);
    expect(found.standings).toEqual(found.standings.map((_, k) => standingOf(study, rounds, k)));
    expect([...found.rounds.at(-1).evidence]).toEqual(found.standings.map(({ evidence }) => evidence));
  }));

test("a planned test is StepM on the twin's d′", () =>
  forSeeds(60, (seed) => {
    const { study, rounds } = seededCase(seed, 16);
    const { standings } = played(study, rounds);
    const data = Object.fromEntries(
      standings.map((_, k) => [`m${k}`, stakesOf(study, rounds, k).map(({ bet }) => bet)]),
    );
    const { stepM } = realityCheck({ data, input: 'performance', stepM: true, q: 0.1, B: 100, seed });
    expect(standings.map((each) => each.adjustedPValue)).toEqual(stepM.map((each) => each.adjustedPValue));
  }));

test.each([undefined, 16])(
  'saving after each round, or listing entrants from the start, changes no bit (length %s)',
  (length) =>
    forSeeds(60, (seed) => {
      const { study, rounds } = seededCase(seed, length);
      const entrants = rounds.at(-1).predictions.length;
      const early = new Scoreboard(study);
      let saved = new Scoreboard(study).save();
      for (const round of rounds) {
        const [before, copy, given] = [saved, saved.slice(), roundData(round)];
        const board = new Scoreboard(study, saved);
        const scored = board.score(given);
        // The scoreboard must keep no hold on what it was given, and leave what it was restored from alone.
        for (const cells of [...given.predictions, given.benchmark, given.outcome.values]) cells?.fill(7);
        saved = board.save();
        expect(before).toEqual(copy);
        const all = early.score(
          roundData({
            ...round,
            predictions: Array.from({ length: entrants }, (_, k) => round.predictions[k]),
          }),
        );
        expect(scored.heaviestShare).toEqual(all.heaviestShare.subarray(0, round.predictions.length));
      }
      expect(new Scoreboard(study, saved).standings()).toEqual(early.standings());
    }),
);

test('within reach, no round loses more than its allowance', () =>
  forSeeds(300, (seed) => {
    const { study, rounds } = seededCase(seed);
    const scored = played(study, rounds).rounds;
    for (const [t, { bet, b }] of stakesOf(study, rounds, 0).entries())
      if (scored[t].move <= (study.reach ?? 0)) expect(bet).toBeGreaterThanOrEqual(-b * (1 + 1e-6));
  }));

test('scored rounds are packed and unpacked whole', () => {
  const { study, rounds } = seededCase(1, 16);
  const scored = played(study, rounds).rounds;
  expect(unpackRounds(packRounds(scored))).toEqual(scored);
  expect(unpackRounds(packRounds([]))).toEqual([]);
  expect(() => unpackRounds(packRounds(scored).subarray(0, -1))).toThrow('damaged');
});

test('a round tells its largest move, its gaps, who sat out, and the heaviest series', () => {
  const series = ['x', 'y', 'z'];
  const forecasts = studyWith({
    measure: 'mse',
    series,
    benchmark: [0, 0, 0],
    scale: [1, 10, 1],
    reach: 1,
    seats: 2,
  });
  const [round] = played(forecasts, [
    {
      predictions: [
        [1, 20, 1],
        [null, null, null],
      ],
      outcome: [2, -30, null],
    },
  ]).rounds;
  // The allowances 2·|g|·reach + g² are 3, 8 and 3.
  expect([round.move, round.missing, ...round.satOut, round.heaviest[0], ...round.heaviestShare]).toEqual([
    3,
    1,
    0,
    1,
    1,
    8 / 14,
    0,
  ]);
  const weights = studyWith({ measure: 'mean', series, benchmark: [1, 1, 0], reach: 0.1, seats: 2 });
  const [held] = played(weights, [
    { predictions: [[1, 1, -2], undefined], outcome: [0.5, -0.25, 0.25] },
  ]).rounds;
  expect([held.move, ...held.satOut, held.heaviest[0]]).toEqual([0.25, 0, 1, 2]);
});

test.each([{ horizon: 1 }, { horizon: 3 }, PLAN])(
  'a newcomer stands as one that sent nothing: %o',
  (settings) => {
    const study = studyWith(settings);
    const silent = played(study, Array(12).fill({ predictions: [undefined], outcome: [1] }));
    expect(silent.standings).toEqual([newcomer(study, 12)]);
    expect(newcomer(study, 0)).toEqual({ total: 0, evidence: null, adjustedPValue: null });
  },
);

test('the joint result waits for the first round, or for the last of a planned test', () => {
  const none = { evidence: null, pValue: null };
  const standing = (evidence, adjustedPValue, total = 0) => ({ total, evidence, adjustedPValue });
  expect(jointResult(studyWith({}), [], 0)).toEqual(none);
  expect(jointResult(studyWith({ seats: 4 }), [standing(30, 0), standing(8, 0)], 1)).toEqual({
    evidence: 10,
    pValue: 0.1,
  });
  expect(jointResult(studyWith({}), [standing(0, 1)], 1)).toEqual({ evidence: 0, pValue: 1 });
  expect(jointResult(studyWith(PLAN), [standing(null, null)], 11)).toEqual(none);
  expect(jointResult(studyWith(PLAN), [standing(null, null)], 12)).toEqual({ evidence: null, pValue: 1 });
  expect(leaderOf([])).toBeUndefined();
  expect(
    leaderOf([
      standing(1, null, 9),
      standing(1, 0.5, 1),
      standing(1, 0.5, 2),
      standing(1, 0.5, 2),
      standing(1, 1, 8),
    ]),
  ).toBe(2);
});

describe('at the limits', () => {
  test('an account stops at 1e100', () => {
    const { standings } = played(studyWith({}), Array(16_000).fill({ predictions: [[1]], outcome: [1] }));
    expect(standings[0].evidence / 1e100).toBeCloseTo(1, 12);
  });

  test('a planned test gives squared errors near 1e200 the p-values that it gives small ones', () => {
    const pValuesAt = (size: number) => {
      const normal = seededNormal('huge');
      const rounds = Array.from({ length: 12 }, () => ({
        predictions: [[size], [size / 2]],
        outcome: [size * (1 + normal())],
      }));
      const study = studyWith({ measure: 'mse', reach: 1, scale: [1 / size], seats: 2, ...PLAN });
      return played(study, rounds).standings;
    };
    const [small, huge] = [pValuesAt(1), pValuesAt(2 ** 160)];
    expect(huge[0].total).toBeGreaterThan(1e190);
    expect(small[0].adjustedPValue).toBeLessThan(1);
    expect(huge.map((each) => each.adjustedPValue)).toEqual(small.map((each) => each.adjustedPValue));
  });

  test("an open-ended test's state stops growing", () => {
    const board = new Scoreboard(studyWith({ benchmark: 'last', horizon: 3 }));
    const sizes = Array.from({ length: 100 }, (_, t) => {
      board.score(roundData({ predictions: [[t]], outcome: [t] }));
      return board.save().length;
    });
    expect(sizes[99]).toBe(sizes[5]);
  });
});

test.each([1, 3])('costs that only change rounds are bet on as the twin has it, at horizon %i', (horizon) => {
  const study = { ...prepaidBySteps.study, horizon };
  const next = prepaidBySteps.start(new Random(horizon));
  // A last large gain puts the entrant ahead in total, so that its evidence is not held at 1.
  const data = [...Array.from({ length: 300 }, (_, t) => next(t)), roundOf(2, 0.05, 1)];
  const rounds = data.map(({ predictions, benchmark, outcome }) => ({
    predictions: predictions.map((cells) => [...cells]),
    benchmark: [...benchmark],
    outcome: [...outcome.values],
    riskFree: 0,
  }));
  let board = new Scoreboard(study);
  for (const round of data) {
    board.score(round);
    board = new Scoreboard(study, board.save());
  }
  const [standing] = board.standings();
  expect(standing).toEqual(standingOf(study, rounds, 0));

  const withoutRule = new Accounts(horizon);
  for (const [t, { d, bet, b }] of stakesOf(study, rounds, 0).entries())
    withoutRule.bet(t, { advantage: d, payoff: bet, allowance: b });
  expect(standing.evidence).toBeLessThan(withoutRule.evidence(standing.total));
});
