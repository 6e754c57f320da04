import type { ModelReport, ShownStretch } from '../../../api/search/model-report.ts';
import { count, probability, quantity, shareText } from '../../../wording.ts';
import { amount } from '../units.ts';

// A model's report in words, for its page and its command alike.

type Row = [label: string, value: string];

export const RUINED = 'it lost everything in a held period';

function turnoverRows({ turnover, periodsPerYear }: ShownStretch): Row[] {
  if (!turnover) return [];
  const [scale, span] = periodsPerYear ? [periodsPerYear, 'year'] : [1, 'period'];
  const [model, benchmark] = [turnover.model, turnover.benchmark].map((x) => quantity(x * scale));
  return [['Turnover', `${model} times its wealth a ${span}; the benchmark's, ${benchmark}`]];
}

function drawdownRows({ drawdown }: ShownStretch): Row[] {
  if (!drawdown) return [];
  const { model, benchmark, compounded } = drawdown;
  const text = compounded
    ? `${shareText(model)}; the benchmark's, ${shareText(benchmark)}`
    : `${quantity(model)}; the benchmark's, ${quantity(benchmark)} (of the running total, in the units submitted)`;
  return [['Maximum drawdown', text]];
}

export function stretchRows(stretch: ShownStretch & { ruined?: true }): Row[] {
  const { periods, first, last, advantage, luck, unit } = stretch;
  const sample: Row = [
    'Sample',
    count(periods, 'period') + (first === undefined ? '' : `, ${first} to ${last}`),
  ];
  if (stretch.ruined) return [sample, ['Advantage', `None, since ${RUINED}`]];
  return [
    sample,
    ['Advantage', amount(advantage, unit)],
    ['By luck, alone', `Above ${amount(luck.high, unit)} one time in 20`],
    ...turnoverRows(stretch),
    ...drawdownRows(stretch),
  ];
}

/** The search's rows, with the bar that all its models set. */
export function searchRows({ search, realityCheck: { models, bar } }: ModelReport): Row[] {
  return stretchRows(search).toSpliced(3, 0, [
    `By luck, best of ${count(models)}`,
    `Above ${amount(bar, search.unit)} one time in 20`,
  ]);
}

export function pValuesOf(report: ModelReport): { label: string; p: number | null; note: string }[] {
  const { holdout, realityCheck, adjustedPValue, t } = report;
  const { models, includingWithdrawn, verifiedOnly } = realityCheck;
  const views = [
    `Against the luckiest of ${count(models, 'model')}`,
    includingWithdrawn && `with withdrawn, ${probability(includingWithdrawn)}`,
    verifiedOnly && `verified only, ${probability(verifiedOnly)}`,
  ];
  const doesNotVary = 'None, since its advantage does not vary';
  const unavailable = t === null ? doesNotVary : 'Unavailable: a share file had no studentized maxima';
  return [
    ...(holdout?.finalist
      ? [
          {
            label: 'Holdout p-value',
            p: holdout.adjustedPValue,
            note: holdout.ruined
              ? `${holdout.adjustedPValue === null ? 'None' : 'Disregard this'}, since ${RUINED}`
              : holdout.adjustedPValue === null
                ? doesNotVary
                : 'Adjusted for the other finalists',
          },
        ]
      : []),
    { label: 'Reality Check p-value', p: realityCheck.pValue, note: views.filter(Boolean).join('; ') },
    {
      label: 'StepM p-value',
      p: adjustedPValue,
      note: adjustedPValue === null ? unavailable : 'Adjusted for the search too, but studentized',
    },
    { label: 'Naive p-value', p: report.naivePValue, note: 'As if it were the only model tried' },
  ];
}

export const NOT_A_FINALIST =
  'It was not a finalist, so the holdout did not test it. To choose it now for its held periods would be snooping again.';
