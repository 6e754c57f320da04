import { type Found, type Notice, notice, remedy } from '../notices.ts';
import { datedByOrigin, directionMistakes, negatedLosses, shiftBy } from '../stats/forecasts/mistakes.ts';
import type { Series, Study } from '../stats/snooping/study/inputs.ts';
import { COLUMNS } from '../tables/remedies.ts';
import {
  followsOwnReturn,
  looksLikeCash,
  looksLikeInterest,
  looksLikeLevels,
  looksLikeSignedErrors,
  typicalSize,
} from './series-signs.ts';

type Setting = Pick<Study, 'input' | 'benchmark' | 'target'> & Partial<Pick<Study, 'measures'>>;
type Batch = readonly { name: string; series: Series }[];

/** Where the series come from. */
interface Source {
  /** A contribution's. Its project's benchmark was judged at the creation, and no option of the sender's moves it. */
  isContribution?: boolean;
  /** For a panel whose series are stacked: the rows of each. */
  parts?: readonly number[][];
}

/** Percent against decimals is a factor of 100; honest models on one data set seldom differ by this much. */
const SCALE_GAP = 25;

function same(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  for (let t = 0; t < a.length; t++) if (a[t] !== b[t]) return false;
  return true;
}

/** Its notice's message follows the names of the models. */
type Mistake = [says: Notice, applies: (series: Series, k: number) => boolean];

function scaleMistakes({ input, benchmark, target }: Setting, batch: Batch): Mistake[] {
  const sizes = batch.map(({ series }) => typicalSize(series));
  const scale = (size: string) =>
    notice('different-scale', `values ${size}; check for percent against decimals`);
  const reference = typicalSize(target ?? benchmark);
  const isCash = (values: Series) => input === 'performance' && looksLikeCash(values);
  const isSteady = (values: Series) => input === 'performance' && looksLikeInterest(values);
  // Interest is rightly far smaller than any risky return, so each is set only against its own sort.
  const steady = batch.map(({ series }) => isSteady(series));
  const [middleOfRisky, middleOfSteady] = [false, true].map((sort) => {
    const own = sizes.filter((_, k) => steady[k] === sort).sort((a, b) => a - b);
    return own[(own.length - 1) >> 1];
  });
  const dwarfsPeers = (k: number) => {
    const middle = steady[k] ? middleOfSteady : middleOfRisky;
    return middle > 0 && sizes[k] > SCALE_GAP * middle;
  };
  const amongPeers = scale(`over ${SCALE_GAP} times the size of the other models'`);
  if (reference === 0 || isCash(benchmark)) return [[amongPeers, (_, k) => dwarfsPeers(k)]];
  const isBenchmarkSteady = isSteady(benchmark);
  const outgrowsRightly = (k: number) => isBenchmarkSteady && !steady[k];
  const lagsRightly = (series: Series, k: number) => (isBenchmarkSteady ? isCash(series) : steady[k]);
  const owner = target ? "the target's" : "the benchmark's";
  // Forecasts of a noisy target are rightly far smaller than it, unless the benchmark's are not.
  const mayBeSmall = input === 'forecast' && typicalSize(benchmark) < reference / 2;
  return [
    [amongPeers, (_, k) => outgrowsRightly(k) && dwarfsPeers(k)],
    [
      scale(`over ${SCALE_GAP} times the size of ${owner}`),
      (_, k) => !outgrowsRightly(k) && sizes[k] > SCALE_GAP * reference,
    ],
    [
      scale(`under 1/${SCALE_GAP} the size of ${owner}`),
      (series, k) =>
        !mayBeSmall && sizes[k] > 0 && sizes[k] < reference / SCALE_GAP && !lagsRightly(series, k),
    ],
  ];
}

function listNames(names: string[]): string {
  const shown = names.slice(0, 3).map((name) => JSON.stringify(name));
  const rest = names.length > shown.length ? ` and ${names.length - shown.length} more` : '';
  return `${names.length === 1 ? 'Model' : 'Models'} ${shown.join(', ')}${rest}`;
}

const LEVELS = notice(
  'looks-like-levels',
  'values that look like levels, such as an equity curve, and not returns (from gross returns, subtract 1)',
  remedy('levels', 'reads every series as a curve', true),
);

function neverTrades({ benchmark }: Setting): Mistake {
  const isZero = (series: Series) => !series.some((x) => x !== 0);
  const isBenchmarkZero = isZero(benchmark);
  return [
    notice(
      'never-trades',
      'always 0, like a rule that never trades, which beats any benchmark that loses; if it failed to run, leave it out',
      COLUMNS,
    ),
    (series) => !isBenchmarkZero && isZero(series),
  ];
}

function mistakesOfInput(study: Setting, batch: Batch): Mistake[] {
  const { input, benchmark, target = new Float64Array() } = study;
  switch (input) {
    case 'performance':
      return [[LEVELS, looksLikeLevels], neverTrades(study), ...scaleMistakes(study, batch)];
    case 'loss': {
      const neverNegative = benchmark.every((x) => x >= 0) && benchmark.some((x) => x > 0);
      return [
        ...scaleMistakes(study, batch),
        [
          notice('wrong-sign', "no positive loss where the benchmark's are never negative; check the sign"),
          (series) => neverNegative && series.every((x) => x <= 0),
        ],
        [
          notice(
            'signed-errors',
            'values that look like signed errors, which as losses would reward erring one way; square them',
            remedy('input', 'takes the forecasts themselves instead', 'forecast'),
          ),
          looksLikeSignedErrors,
        ],
      ];
    }
    case 'forecast':
      return [
        ...scaleMistakes(study, batch),
        [
          notice('copy-of-target', 'a copy of the target; check that it was a forecast', shiftBy(1)),
          (series) => same(series, target),
        ],
      ];
    case 'position':
    case 'weight':
      return [
        [
          notice(
            'looks-ahead',
            "following the same row's return far more than chance allows. Row t must be what was held during period t",
            remedy('shift', "holds a position decided at one period's close during the next", 1),
          ),
          (series) => followsOwnReturn(series, target, batch.length),
        ],
        neverTrades(study),
      ];
  }
}

const BENCHMARK_WORDS =
  /^(the )?(bench(mark)?|bm[k]?|baseline|(stock )?market|mkt( ?rf)?|index|buy ?(and|&|n)? ?hold|b ?(&|n) ?h|long only|spy|spx|gspc|s ?&? ?p ?500|sp500tr|qqq|vti|dow( jones)?|djia?|nasdaq( 100)?|russell ?\d*|ftse ?\d*|dax|nikkei ?\d*|(euro ?)?stoxx ?\d*|msci( \w+)?|acwi|crsp( vw)?|vwretd|60 ?40)( (index|total|excess|log|daily|monthly))*( (r|ret|rets|returns?|pnl))?$/;

/** The first model whose whole name is one that people give a benchmark. "market timing" is no such name. */
export function likelyBenchmark(batch: Batch): string | undefined {
  const words = (name: string) =>
    name
      .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
      .toLowerCase()
      .replace(/[^a-z\d&]+/g, ' ')
      .trim()
      .replace(/^(r|ret|returns?) /, '');
  return batch.find(({ name }) => BENCHMARK_WORDS.test(words(name)))?.name;
}

/** Mistakes that a whole file makes at once, and so are judged from its series together. */
function mistakesOfFile(study: Setting, batch: Batch, { isContribution, parts }: Source): Found {
  const { input, target, measures } = study;
  const benchmark = { label: 'the benchmark', values: study.benchmark };
  const models = batch.map(({ name, series }) => ({ label: JSON.stringify(name), values: series }));
  if (input === 'loss')
    return [negatedLosses([benchmark, ...models], remedy('input', 'reads them as they are', 'performance'))];
  if (input !== 'forecast' || !target) return [];
  // A model that copies the target has a warning of its own.
  const forecasts = models.filter(({ values }) => !same(values, target));
  return [
    datedByOrigin(isContribution ? forecasts : [benchmark, ...forecasts], target, parts),
    ...(measures?.includes('direction')
      ? directionMistakes(target, remedy('measure', 'scores by it', 'mae'))
      : []),
  ];
}

/** The share of a panel's series that must show a mistake of the whole file. Among many, a few do by chance. */
const LEAST_SHARE: Record<string, number> = {
  'negated-losses': 0.5,
  'direction-of-labels': 0.5,
  'direction-of-levels': 0.5,
  // Forecasts with little skill seldom show it.
  'dated-by-origin': 0.1,
};

/** The mistakes of a panel, from those of each series. One that the whole file makes is given once. */
export function mistakesOfPanel(bySeries: readonly Notice[][]): Notice[] {
  const all = bySeries.flat();
  const ofFile = Object.entries(LEAST_SHARE).flatMap(([code, share]) => {
    const found = all.filter((said) => said.code === code);
    return found.length >= share * bySeries.length ? found.slice(0, 1) : [];
  });
  return [...ofFile, ...all.filter(({ code }) => !(code in LEAST_SHARE))];
}

/** Likely mistakes in a batch that is valid as it stands. None of them looks at a p-value. */
export function findLikelyMistakes(study: Setting, batch: Batch, source: Source = {}): Notice[] {
  const mistakes: Mistake[] = [
    [
      notice('copy-of-benchmark', 'a copy of the benchmark, which cannot beat it'),
      (series) => same(series, study.benchmark),
    ],
    ...mistakesOfInput(study, batch),
  ];
  const curve = study.input === 'performance' && looksLikeLevels(study.benchmark);
  const found = mistakes.flatMap(([says, applies]) => {
    const names = batch.filter(({ series }, k) => applies(series, k)).map(({ name }) => name);
    return names.length ? [{ ...says, message: `${listNames(names)}: ${says.message}.` }] : [];
  });
  if (curve) found.unshift({ ...LEVELS, message: `The benchmark's ${LEVELS.message.replace(' that', '')}.` });
  return [...mistakesOfFile(study, batch, source).flatMap((said) => said || []), ...found];
}
