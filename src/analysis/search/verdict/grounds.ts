import type { HoldoutState } from '../../../api/search/state.ts';
import type { Versioned } from '../../../ledger/formats.ts';
import type { Definition } from '../../../ledger/search/definition.ts';
import type { LedgerState, Views } from '../../../ledger/search/entries.ts';
import type { View } from '../../../ledger/search/summaries/view.ts';
import { pValue } from '../../../stats/snooping/p-values.ts';
import type { Measure } from '../../../stats/snooping/study/measures.ts';
import { quoted } from '../../../wording.ts';
import { isSignificant } from '../../significance.ts';
import { describeHoldout } from '../holdout/state.ts';
import type { Background } from './background.ts';
import type { Diagnostics } from './diagnostics.ts';

/** All that a verdict rests on, for one measure. */
export interface Grounds {
  settings: Pick<Definition, 'n' | 'B' | 'q' | 'holdout' | 'calibrated' | 'headlineTest'> & Versioned;
  measure: Measure;
  views: Views;
  state: Omit<LedgerState, 'measures'>;
  diagnostics?: Diagnostics;
  background?: Background;
}

/** Both tests' p-values over the search periods. SPA's is null if a share file left its draws out. */
export function pValuesIn(
  { exceedances, spaExceedances }: View,
  { settings: { B } }: Grounds,
): { realityCheck: number; spa: number | null } {
  return {
    realityCheck: pValue(exceedances, B),
    spa: spaExceedances && pValue(spaExceedances.consistent, B),
  };
}

/** The p-value of the headline's test. */
export function pValueOf(view: View | null, grounds: Grounds): number | null {
  return view && pValuesIn(view, grounds)[grounds.settings.headlineTest === 'spa' ? 'spa' : 'realityCheck'];
}

export function testsDisagree(view: View | null, grounds: Grounds): boolean {
  const { realityCheck, spa = null } = view ? pValuesIn(view, grounds) : {};
  return spa !== null && isSignificant(realityCheck) !== isSignificant(spa);
}

/** The model with the largest t, as a sentence names it. */
export function spaLeaderOf({ spaBest }: View): string {
  if (!spaBest) return 'some model';
  return spaBest.name === null ? `a sealed model of entry ${spaBest.entry}` : quoted(spaBest.name);
}

export function rivalOf({ background }: Grounds): string {
  return background?.rival ?? 'the benchmark';
}

export function holdoutOf({ settings, state, measure }: Grounds): HoldoutState | undefined {
  return describeHoldout(settings, state, measure);
}
