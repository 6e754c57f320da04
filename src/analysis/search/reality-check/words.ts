import { count, errorOfP, percentText, probability, pText, quoted } from '../../../wording.ts';
import { LEVEL } from '../../significance.ts';
import { holdoutRows } from '../holdout/state.ts';
import { magnitudeRows } from '../magnitude.ts';
import type { CheckedTable } from './checked-table.ts';
import type { Result } from './schemas.ts';

/** Where the two tests disagree, the verdict's own sentence is needed to give both. */
export function wordsFor(
  { best, spa, models, measure, verdict }: Pick<Result, 'best' | 'spa' | 'models' | 'measure' | 'verdict'>,
  { options, rival, hint }: CheckedTable,
  testsDisagree: boolean,
): Pick<Result, 'hypotheses' | 'conclusion'> {
  const { alpha, holdout, search } = options;
  const p = verdict.pValue ?? 1;
  const spaBest = verdict.headline && spa?.best;
  const lead = `The best of ${count(models, 'model')} by ${measure}${spaBest ? ', for its spread,' : ''} is ${quoted((spaBest || best).name ?? '')}.`;
  const finding =
    p <= alpha ? `at least one model beats ${rival}` : `there is no evidence that any model beats ${rival}`;
  const atLevel = `Allowing for the search, at the ${percentText(alpha)} level ${finding} (${verdict.headline ? 'SPA, ' : ''}${pText(p)}).`;
  const atFivePercent = alpha === LEVEL ? verdict.text : `${atLevel} At 5%: ${verdict.text}`;
  const body = search === 'adaptive' ? verdict.text : testsDisagree ? atFivePercent : atLevel + hint;
  return {
    hypotheses: {
      null: `No model beats ${rival} by ${measure}.`,
      alternative: `At least one model beats ${rival}.`,
    },
    conclusion: holdout ? verdict.text : `${lead} ${body}`,
  };
}

export function lines({ best, spa, stepM, confidenceSet, ...result }: Result): [string, string | number][] {
  const listed = (names: string[]) =>
    names.length ? `${names.length}: ${quoted(names.slice(0, 10))}${names.length > 10 ? ', …' : ''}` : 'none';
  const optional: [string, string | number | null | undefined][] = [
    ...holdoutRows(result),
    [
      result.holdout ? 'Reality Check p-value, search periods' : 'Reality Check p-value',
      probability(result.pValue),
    ],
    ['Its Monte Carlo error', errorOfP(result.monteCarloError)],
    ['Models', result.models],
    ['Best model', best.name],
    ['Its naive p-value', probability(best.naivePValue)],
    ...magnitudeRows(result),
    ['Its advantage a period', best.advantage],
    ['V', result.V],
    ['SPA p-value', spa && probability(spa.consistent)],
    ['Best model by SPA', spa?.best?.name === best.name ? undefined : spa?.best?.name],
    ['SPA lower and upper', spa && `${probability(spa.lower)}, ${probability(spa.upper)}`],
    ['Bonferroni bound', probability(result.bonferroni)],
    ['Winners by StepM', stepM && listed(stepM.filter((each) => each.wins).map((each) => each.name))],
    [
      'In the confidence set',
      confidenceSet && listed(confidenceSet.models.filter((each) => each.included).map((each) => each.name)),
    ],
    ['Benchmark in that set', confidenceSet?.benchmark && (confidenceSet.benchmark.included ? 'yes' : 'no')],
  ];
  return optional.filter(
    (line): line is [string, string | number] => line[1] !== null && line[1] !== undefined,
  );
}
