import { seededNormal } from '../../support/random.ts';

/** What a project takes. A `variance` is a forecast that is positive, as the measure qlike needs. */
export type Input = 'performance' | 'loss' | 'forecast' | 'position' | 'weight' | 'variance';
export type Columns = Record<string, number[]>;

const N = 120;

function noise(seed: string, n: number): number[] {
  const draw = seededNormal(seed);
  return Array.from({ length: n }, () => draw() / 100);
}

export const months = (n = N) =>
  Array.from(
    { length: n },
    (_, t) => `${2000 + Math.floor(t / 12)}-${String((t % 12) + 1).padStart(2, '0')}`,
  );

/** One period's value of a model, from the asset's return y and the model's guess at it. */
const VALUE: Record<Input, (y: number, guess: number) => number> = {
  performance: (y, guess) => y * Math.sign(guess),
  loss: (y, guess) => (y - guess / 4) ** 2,
  forecast: (_, guess) => guess / 4,
  position: (_, guess) => (Math.abs(guess) < 0.003 ? 0 : Math.sign(guess)),
  weight: (_, guess) => 0.5 + 40 * guess,
  variance: (_, guess) => Math.exp(10 * guess),
};

/** Three models. The greater `skill`, the more their guesses know of the returns; the default is marginal. */
export function modelsOf(input: Input, seed: string, { n = N, skill = 0.1 } = {}): Columns {
  const returns = noise('returns', n);
  const series = (name: string) =>
    noise(name, n).map((error, t) => VALUE[input](returns[t], skill * returns[t] + error));
  return Object.fromEntries([1, 2, 3].map((k) => [`${seed} ${k}`, series(`${seed} ${k}`)]));
}

/** The target and benchmark that go with those models. */
export function studyOf(input: Input, n = N): Columns {
  const target = noise('returns', n);
  return {
    performance: { benchmark: target },
    loss: { benchmark: target.map((y) => y ** 2) },
    forecast: { target, benchmark: target.map(() => 0.001) },
    position: { target },
    weight: {
      target,
      benchmark: target.map(() => 0.6),
      riskFree: target.map((_, t) => (1 + (t % 5)) / 2000),
    },
    variance: { target: target.map((y) => Math.exp(100 * y)), benchmark: target.map(() => 1) },
  }[input];
}

export function toCsv(columns: Columns): string {
  const series = Object.values(columns);
  const rows = months(series[0].length).map((month, t) => [month, ...series.map((values) => values[t])]);
  return `${[['month', ...Object.keys(columns)], ...rows].join('\n')}\n`;
}
