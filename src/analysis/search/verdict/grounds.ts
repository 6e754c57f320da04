import type { HoldoutState } from '../../../api/search/state.ts';
import type { Definition } from '../../../ledger/search/definition.ts';
import type { LedgerState, Views } from '../../../ledger/search/entries.ts';
import type { View } from '../../../ledger/search/summaries/view.ts';
import { pValue } from '../../../stats/snooping/p-values.ts';
import type { Measure } from '../../../stats/snooping/study/measures.ts';
import { describeHoldout } from '../holdout/state.ts';
import type { Diagnostics } from './diagnostics.ts';

export const LEVEL = 0.05;

/** All that a verdict rests on, for one measure. */
export interface Grounds {
  settings: Pick<Definition, 'n' | 'B' | 'q' | 'holdout'>;
  measure: Measure;
  views: Views;
  state: Omit<LedgerState, 'measures'>;
  diagnostics?: Diagnostics;
  /** What the models are set against, if not "the benchmark". */
  rival?: string;
}

export function isSignificant(p: number | null | undefined): boolean {
  return typeof p === 'number' && p <= LEVEL;
}

export function pValueOf(view: View | null, { settings }: Grounds): number | null {
  return view && pValue(view.exceedances, settings.B);
}

export function holdoutOf({ settings, state, measure }: Grounds): HoldoutState | undefined {
  return describeHoldout(settings, state, measure);
}
