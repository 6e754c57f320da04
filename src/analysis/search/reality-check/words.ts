import { count, errorOfP, percentText, probability, pText, quoted } from '../../../wording.ts';
import { holdoutRows } from '../holdout/state.ts';
import { magnitudeRows } from '../magnitude.ts';
import { comparesModelsAlone, type Options, type Result } from './schemas.ts';

export function rivalOf(options: Options): string {
  if (options.benchmark) return quoted(options.benchmark);
  return comparesModelsAlone(options) ? "the models' average" : 'the benchmark';
}

export function wordsFor(
  {
    best,
    models,
    pValue,
    measure,
    verdict,
  }: Pick<Result, 'best' | 'models' | 'pValue' | 'measure' | 'verdict'>,
  options: Options,
): Pick<Result, 'hypotheses' | 'conclusion'> {
  const { alpha, holdout, search } = options;
  const rival = rivalOf(options);
  const lead = `The best of ${count(models, 'model')} by ${measure} is ${quoted(best.name ?? '')}.`;
  const finding =
    pValue <= alpha
      ? `at least one model beats ${rival}`
      : `there is no evidence that any model beats ${rival}`;
  const atLevel = `Allowing for the search, at the ${percentText(alpha)} level ${finding} (${pText(pValue)}).`;
  return {
    hypotheses: {
      null: `No model beats ${rival} by ${measure}.`,
      alternative: `At least one model beats ${rival}.`,
    },
    conclusion: holdout ? verdict.text : `${lead} ${search === 'adaptive' ? verdict.text : atLevel}`,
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
