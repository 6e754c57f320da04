import type { HoldoutState, HoldoutView } from '../../../api/search/state.ts';
import type { Definition } from '../../../ledger/search/definition.ts';
import type { Finalist, LedgerState } from '../../../ledger/search/entries.ts';
import type { Measure } from '../../../stats/snooping/study/measures.ts';
import { count, probability } from '../../../wording.ts';
import { unitsIn, type WithMagnitude } from '../magnitude.ts';
import { amount } from '../units.ts';

function viewOf(
  finalists: readonly Finalist[],
  { n, holdout: m }: { n: number; holdout: number },
): HoldoutView {
  const any = finalists.length > 0;
  const solvent = finalists.filter(({ ruined }) => !ruined);
  return {
    models: finalists.length,
    V: solvent.length > 0 ? solvent.reduce((best, { value }) => Math.max(best, value), -Infinity) : null,
    pValue: any
      ? finalists.reduce((least, { adjustedPValue }) => Math.min(least, adjustedPValue ?? 1), 1)
      : null,
    finalists: finalists.map(({ name, team, entry, searchValue, value, adjustedPValue, ruined }) => ({
      name,
      team,
      entry,
      searchAdvantage: searchValue / Math.sqrt(n - m),
      advantage: value / Math.sqrt(m),
      adjustedPValue,
      ...(ruined && { ruined }),
    })),
  };
}

export function describeHoldout(
  { n, holdout }: Pick<Definition, 'n' | 'holdout'>,
  state: Pick<LedgerState, 'holdout'>,
  measure: Measure,
): HoldoutState | undefined {
  if (!holdout) return undefined;
  const { counted, includingWithdrawn } = state.holdout?.measures[measure] ?? {};
  if (!counted) return { periods: holdout, open: false };
  return {
    periods: holdout,
    open: true,
    ...viewOf(counted, { n, holdout }),
    ...(includingWithdrawn && { includingWithdrawn: viewOf(includingWithdrawn, { n, holdout }) }),
  };
}

/** An open holdout's figures, each with its label. */
export function holdoutRows({ holdout, magnitude }: WithMagnitude): [label: string, value: string][] {
  if (!holdout?.open) return [];
  const { search, held } = unitsIn(magnitude);
  const { includingWithdrawn: all } = holdout;
  return [
    [
      'Holdout p-value',
      `${probability(holdout.pValue)} over ${count(holdout.periods, 'period')}${all ? `; with withdrawn, ${probability(all.pValue)}` : ''}`,
    ],
    ...holdout.finalists.map(
      ({ name, team, searchAdvantage, advantage, adjustedPValue, ruined }, k): [string, string] => [
        `Finalist ${k + 1}`,
        `${name}${team && ` (${team})`}: ${amount(searchAdvantage, search)} in the search, ${ruined ? 'ruined in the holdout' : `${amount(advantage, held)} in the holdout, adjusted p ${probability(adjustedPValue)}`}`,
      ],
    ),
  ];
}
