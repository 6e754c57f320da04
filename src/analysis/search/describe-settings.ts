import { formatOf } from '../../ledger/formats.ts';
import type { Definition } from '../../ledger/search/definition.ts';
import { count, percentText } from '../../wording.ts';

/** How a project's series are scored, in a line. */
export function describeScoring(definition: Definition): string {
  const { calibrated, cost, quantile, data } = definition;
  return [
    `Format ${formatOf(definition)}`,
    calibrated ? 'calibrated' : "the paper's scores, not calibrated",
    definition.headlineTest === 'spa' && 'SPA as the headline',
    cost && `a cost of ${percentText(cost)} of each unit traded`,
    data.riskFree && 'net of a risk-free rate',
    quantile && `quantile ${quantile}`,
  ]
    .filter(Boolean)
    .join(', ');
}

export function describeHoldoutSettings(
  { n, holdout, finalists = 0 }: Definition,
  periods?: readonly string[],
): string | undefined {
  if (!holdout) return undefined;
  const from = periods ? `, from ${periods[n - holdout]}` : '';
  return `The last ${count(holdout, 'period')}${from}; the closing tests each team's best ${count(finalists, 'model')} on them`;
}
