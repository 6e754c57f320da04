import { expect, test } from 'vitest';
import { scoreCaveats } from '../../../src/analysis/forward/score-caveats.ts';
import { played, studyWith } from '../../stats/forward/cases.ts';

const caveatsOf = (settings, rounds) => scoreCaveats(played(studyWith(settings), rounds)).join('\n');
const three = { series: ['x', 'y', 'z'], benchmark: [0, 0, 0] };
const repeated = (length, forecast) => Array(length).fill({ predictions: [forecast], outcome: [1, 1, 1] });

test('a series in far larger units dominates from the first round, unless it is scaled', () => {
  const rounds = repeated(1, [1, 100, 1]);
  expect(caveatsOf(three, rounds)).toContain('One series dominates: "y" carries 98.0%');
  expect(caveatsOf({ ...three, scale: [1, 100, 1] }, rounds)).toBe('');
});

test('a series with little over half is named once that has lasted', () => {
  expect(caveatsOf(three, repeated(3, [1, 1, 3]))).toBe('');
  expect(caveatsOf(three, repeated(5, [1, 1, 3]))).toContain('"z" carries 60%');
  expect(caveatsOf(three, repeated(50, [1, 1, 2]))).toBe('');
});

test('a move of exactly the reach is within it, and a larger one is named with its period', () => {
  const after = (y) =>
    caveatsOf(
      { measure: 'mse', reach: 0.3, benchmark: [0.1] },
      [0, y].map((each) => ({ predictions: [[1]], outcome: [each] })),
    );
  expect(after(0.4)).toBe('');
  expect(after(-0.4)).toContain('up to 0.500 in day 2');
});

test("the leader's rounds sat out are counted", () => {
  const rounds = [[1], undefined, [1], undefined, [1]].map((x) => ({ predictions: [x], outcome: [1] }));
  expect(caveatsOf({}, rounds)).toContain('sent nothing for 2 of the 5 rounds');
});

test('a blank could hide a move beyond reach, so its worst case is said to be within reach', () => {
  const blank = [{ predictions: [[1]], outcome: [null] }];
  expect(caveatsOf({ measure: 'mse', reach: 8 }, blank)).toContain('the worst case within reach for');
  expect(caveatsOf({}, blank)).toContain('the worst case for');
});
