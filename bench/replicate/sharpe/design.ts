import { traitsOf } from '../../../src/ledger/formats.ts';
import type { Random } from '../../../src/stats/random.ts';
import type { StudyOptions } from '../../../src/stats/snooping/study/define.ts';
import { drawModels, NOISES, NORMAL, type Noise } from '../calibration/noise.ts';

export const BOOTSTRAP = { B: 199, q: 0.1, rng: 'ran2' } as const;
export const MODELS = 30;
/** The smaller search is the first models of the larger. */
export const SEARCH_SIZES = [3, MODELS];
export const LENGTHS = [60, 250];
export const INDEPENDENT_NOISES: Noise[] = NOISES.filter(({ independent }) => independent);

/** Each model's true Sharpe ratio is the benchmark's. */
export interface Search {
  benchmark: Float64Array;
  models: Float64Array[];
}

const MARKET = { sharpe: 0.1, correlation: 0.7 };

/** One search for each kind of benchmark, all made of the same noise. */
export function drawSearches(noise: Noise, n: number, random: Random) {
  const [like, ...models] = drawModels(noise, { models: MODELS + 1, n }, random);
  const [normal] = drawModels(NORMAL, { models: 1, n }, random);
  const { sharpe, correlation } = MARKET;
  const rest = Math.sqrt(1 - correlation ** 2);
  return {
    zero: { benchmark: new Float64Array(n), models },
    'a normal series': { benchmark: normal, models },
    'a like series': { benchmark: like, models },
    'a market': {
      benchmark: like.map((x) => sharpe + x),
      models: models.map((own) => own.map((x, t) => sharpe + correlation * like[t] + rest * x)),
    },
  } satisfies Record<string, Search>;
}

export const COMPARED_FORMATS = [3, 2] as const;
export type ComparedFormat = (typeof COMPARED_FORMATS)[number];

export function studyOptions(benchmark: Float64Array, ledgerFormat: ComparedFormat): StudyOptions {
  return {
    input: 'performance',
    n: benchmark.length,
    measures: ['sharpe'],
    benchmark,
    calibratedFor: BOOTSTRAP.q,
    earlier: traitsOf({ ledgerFormat }).earlier,
  };
}
