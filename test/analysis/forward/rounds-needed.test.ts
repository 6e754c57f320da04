import { expect, test } from 'vitest';
import { forecasting, namesOf, trading } from '../../../bench/replicate/forward/designs.ts';
import { roundsNeeded } from '../../../src/analysis/forward/rounds-needed.ts';

test.each([
  ['1 on daily', trading(), [2030, 2730, 3520]],
  ['2 on daily', trading(), [600, 750, 920]],
  ['2 on monthly', trading(), [95, 119, 145]],
  ['30%', forecasting(), [43, 59, 76]],
  ['10%', forecasting({ series: namesOf(20) }), [29, 36, 43]],
])(
  'the open-ended estimate for "%s" is within 15% of the medians of a separate simulation',
  (words, study, medians) => {
    for (const [k, seats] of [1, 3, 10].entries()) {
      const { openEnded } = roundsNeeded({ ...study, seats }).estimates.find(({ advantage }) =>
        advantage.includes(words),
      );
      expect(Math.abs(openEnded / medians[k] - 1)).toBeLessThan(0.15);
    }
  },
);

test('a reach so wide that no test could end is said to be so', () => {
  const { estimates, text } = roundsNeeded(forecasting({ measure: 'mse', reach: 1e6 }), { deviation: 1 });
  expect(estimates.map(({ openEnded }) => openEnded)).toEqual([null, null, null]);
  expect(text[0]).toContain('over 100,000 rounds in an open-ended test');
});
