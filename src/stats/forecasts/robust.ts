import { percentText, pText } from '../../wording.ts';
import type { Outcome } from './differential.ts';

// Released defaults cannot change. So where the data show that a default misleads, a test also runs with the option
// that allows for the trouble, and its conclusion gives both p-values.

/** What a robust run found, or undefined if it failed. Nobody asked for that run, so it must not fail their test. */
export function unlessItFails<Found>(
  run: () => Found,
  outcomesOf: (found: Found) => Outcome[],
): Found | undefined {
  try {
    const found = run();
    return outcomesOf(found).every(({ statistic, pValue }) => Number.isFinite(statistic + pValue))
      ? found
      : undefined;
  } catch {
    return undefined;
  }
}

/** Such as: "p = 0.21, so the finding does not stand at the 5% level". */
export function robustFinding(robust: Outcome, plain: Outcome, alpha: number): string {
  const [stands, was] = [robust, plain].map(({ pValue }) => pValue <= alpha);
  const meaning = was
    ? `so the finding ${stands ? 'stands' : 'does not stand'}`
    : `which is ${stands ? '' : 'not '}significant`;
  return `${pText(robust.pValue)}, ${meaning} at the ${percentText(alpha)} level`;
}
