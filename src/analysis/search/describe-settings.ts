import { formatOf } from '../../ledger/formats.ts';
import type { Definition } from '../../ledger/search/definition.ts';
import { INPUT_TRAITS } from '../../stats/snooping/study/inputs.ts';
import { MEASURES } from '../../stats/snooping/study/measures.ts';
import { count, percentText, quote } from '../../wording.ts';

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

/** How a project's panel becomes one value for each model and period, in a phrase. */
export function describePanel({ panel, holdout }: Pick<Definition, 'panel' | 'holdout'>): string | undefined {
  if (!panel) return undefined;
  const { input, measure, assets, quantile, cost, relative, columns, series } = panel;
  const valuesOf = (among: typeof series) =>
    new Intl.ListFormat('en-GB').format(
      among.map((each) =>
        each.column === columns.period
          ? `the rows that share their ${quote(each.column)}`
          : `the ${count(each.count, 'value')} of ${quote(each.column)}`,
      ),
    );
  const [held, averaged] = [true, false].map((isAsset) =>
    series.filter(({ column }) => (column === assets) === isAsset),
  );
  const { noun, target } = INPUT_TRAITS[input];
  const steps = [
    held.length > 0 && `held as one portfolio of ${valuesOf(held)}`,
    measure && `scored by ${MEASURES[measure].words}`,
    quantile &&
      `at ${typeof quantile === 'number' ? `quantile ${quantile}` : `the quantiles in ${quote(quantile)}`}`,
    target === 'returns' && 'taken as log returns',
    cost && `net of a cost of ${percentText(cost)} of each unit traded`,
    columns.riskFree && 'net of a risk-free rate',
    relative &&
      `divided in each series by the benchmark's mean loss${holdout ? ' in the search periods' : ''}`,
    assets && !columns.benchmark && 'set against equal weights',
    averaged.length > 0 && `averaged in each period over ${valuesOf(averaged)}`,
  ];
  return `${noun}, ${steps.filter(Boolean).join(', ')}`;
}

export function describeHoldoutSettings(
  { n, holdout, finalists = 0 }: Definition,
  periods?: readonly string[],
): string | undefined {
  if (!holdout) return undefined;
  const from = periods ? `, from ${periods[n - holdout]}` : '';
  return `The last ${count(holdout, 'period')}${from}; the closing tests each team's best ${count(finalists, 'model')} on them`;
}
