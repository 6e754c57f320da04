import type { Batch } from '../../ledger/search/series/batch.ts';
import type { Series, Study } from '../../stats/snooping/study/inputs.ts';
import {
  followsOwnReturn,
  looksLikeCash,
  looksLikeLevels,
  looksLikeSignedErrors,
  typicalSize,
} from '../series-signs.ts';

/** Percent against decimals is a factor of 100; honest models on one data set seldom differ by this much. */
const SCALE_GAP = 25;

function same(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  for (let t = 0; t < a.length; t++) if (a[t] !== b[t]) return false;
  return true;
}

type Mistake = [says: string, applies: (series: Series, k: number) => boolean];

function scaleMistakes({ input, benchmark, target }: Study, batch: Batch): Mistake[] {
  const sizes = batch.map(({ series }) => typicalSize(series));
  const hint = 'check for percent against decimals';
  const reference = typicalSize(target ?? benchmark);
  const isCash = (values: Series) => input === 'performance' && looksLikeCash(values);
  if (reference === 0 || isCash(benchmark)) {
    const middle = sizes.toSorted((a, b) => a - b)[(sizes.length - 1) >> 1];
    const says = `values over ${SCALE_GAP} times the size of the other models'; ${hint}`;
    return [[says, (_, k) => middle > 0 && sizes[k] > SCALE_GAP * middle]];
  }
  const owner = target ? "the target's" : "the benchmark's";
  // Forecasts of a noisy target are rightly far smaller than it, unless the benchmark's are not.
  const mayBeSmall = input === 'forecast' && typicalSize(benchmark) < reference / 2;
  return [
    [
      `values over ${SCALE_GAP} times the size of ${owner}; ${hint}`,
      (_, k) => sizes[k] > SCALE_GAP * reference,
    ],
    [
      `values under 1/${SCALE_GAP} the size of ${owner}; ${hint}`,
      (series, k) => !mayBeSmall && sizes[k] > 0 && sizes[k] < reference / SCALE_GAP && !isCash(series),
    ],
  ];
}

function listNames(names: string[]): string {
  const shown = names.slice(0, 3).map((name) => JSON.stringify(name));
  const rest = names.length > shown.length ? ` and ${names.length - shown.length} more` : '';
  return `${names.length === 1 ? 'Model' : 'Models'} ${shown.join(', ')}${rest}`;
}

const LEVELS =
  'levels, such as an equity curve, and not returns; --levels reads every series as a curve (and from gross returns, subtract 1)';

function neverTrades({ benchmark }: Study): Mistake {
  const isZero = (series: Series) => !series.some((x) => x !== 0);
  const isBenchmarkZero = isZero(benchmark);
  return [
    'always 0, like a rule that never trades, which beats any benchmark that loses; if it failed to run, leave it out with --columns',
    (series) => !isBenchmarkZero && isZero(series),
  ];
}

function mistakesOfInput(study: Study, batch: Batch): Mistake[] {
  const { input, benchmark, target = new Float64Array() } = study;
  switch (input) {
    case 'performance':
      return [
        [`values that look like ${LEVELS}`, looksLikeLevels],
        neverTrades(study),
        ...scaleMistakes(study, batch),
      ];
    case 'loss': {
      const neverNegative = benchmark.every((x) => x >= 0) && benchmark.some((x) => x > 0);
      return [
        ...scaleMistakes(study, batch),
        [
          "no positive loss where the benchmark's are never negative; check the sign",
          (series) => neverNegative && series.every((x) => x <= 0),
        ],
        [
          'values that look like signed errors, which as losses would reward erring one way; square them, or give the forecasts with --input forecast',
          looksLikeSignedErrors,
        ],
      ];
    }
    case 'forecast':
      return [
        ...scaleMistakes(study, batch),
        ['a copy of the target; check that it was a forecast', (series) => same(series, target)],
      ];
    case 'position':
    case 'weight':
      return [
        [
          "following the same row's return far more than chance allows. Row t must be what was held during period t; if it was decided at that period's close, use --shift 1",
          (series) => followsOwnReturn(series, target, batch.length),
        ],
        neverTrades(study),
      ];
  }
}

/** Likely mistakes in a batch that is valid as it stands. None of them looks at a p-value. */
export function findLikelyMistakes(study: Study, batch: Batch): string[] {
  const mistakes: Mistake[] = [
    ['a copy of the benchmark, which cannot beat it', (series) => same(series, study.benchmark)],
    ...mistakesOfInput(study, batch),
  ];
  const curve = study.input === 'performance' && looksLikeLevels(study.benchmark);
  const found = mistakes.flatMap(([says, applies]) => {
    const names = batch.filter(({ series }, k) => applies(series, k)).map(({ name }) => name);
    return names.length ? [`${listNames(names)}: ${says}.`] : [];
  });
  return curve ? [`The benchmark's values look like ${LEVELS}.`, ...found] : found;
}
