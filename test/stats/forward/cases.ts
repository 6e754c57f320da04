import { type RoundData, Scoreboard } from '../../../src/stats/forward/scoreboard.ts';
import type { ForwardStudy } from '../../../src/stats/forward/study.ts';
import { seededNormal, seededUniform } from '../../support/random.ts';

type Plain = (number | null)[];

export interface PlainRound {
  predictions: (Plain | undefined)[];
  benchmark?: Plain;
  outcome: Plain;
  riskFree?: number;
}

const cellsOf = (values?: Plain) => values && Float64Array.from(values, (x) => x ?? Number.NaN);

export function roundData({ predictions, benchmark, outcome, riskFree = 0 }: PlainRound): RoundData {
  return {
    predictions: predictions.map(cellsOf),
    benchmark: cellsOf(benchmark),
    outcome: { values: cellsOf(outcome), riskFree },
  };
}

export function studyWith(settings: Partial<ForwardStudy>): ForwardStudy {
  const input = settings.measure === 'mean' ? 'weight' : 'forecast';
  return { input, measure: 'mae', series: ['value'], benchmark: [0], horizon: 1, seats: 1, ...settings };
}

/** All that a verdict needs, after these rounds. The entrants are named a, b, c and so on. */
export function played(study: ForwardStudy, plain: readonly PlainRound[], closed = false) {
  const board = new Scoreboard(study);
  const rounds = plain.map((round) => board.score(roundData(round)));
  const standings = board.standings();
  const entrants = standings.map((_, k) => ({ name: String.fromCharCode(97 + k) }));
  return { study, entrants, standings, rounds, periodOf: (t: number) => `day ${t + 1}`, closed };
}

/** A test of any measure and benchmark, with gaps, late entrants, near copies of the benchmark and moves beyond reach. */
export function seededCase(seed: number, length?: number): { study: ForwardStudy; rounds: PlainRound[] } {
  const [uniform, normal] = [seededUniform(`forward ${seed}`), seededNormal(`forward normal ${seed}`)];
  const pick = (...choices) => choices[Math.floor(uniform() * choices.length)];
  const measure = pick('mse', 'mae', 'pinball', 'brier', 'mean');
  const [isWeight, hasUnits] = [measure === 'mean', measure !== 'mean' && measure !== 'brier'];
  const size = hasUnits ? pick(1, 1, 1e-20, 1e20) : 1;
  const series = ['x', 'y', 'z'].slice(0, pick(1, 2, 3));
  const quantiles = measure === 'pinball' ? pick([0.3], [0.1, 0.5, 0.9]) : undefined;
  const value = () => (measure === 'brier' ? pick(uniform(), uniform(), 0, 1) : size * normal());
  const prediction = () => series.flatMap(() => (quantiles ?? [0]).map(value));
  const constant = prediction();
  const benchmark = pick(constant, 'sent', measure === 'mse' || measure === 'mae' ? 'last' : 'sent');
  const study = studyWith({
    measure,
    series,
    quantiles,
    benchmark,
    scale: hasUnits ? series.map(() => pick(1, 0.3, 7)) : undefined,
    cost: isWeight ? pick(0, 0.002) : undefined,
    reach: { mse: size * pick(1, 8), mean: pick(0.01, 0.08) }[measure],
    horizon: length ? 1 : pick(1, 1, 2, 5),
    seats: pick(3, 10),
    ...(length && { length, B: 100, rng: 'seedrandom', seed }),
  });
  const gapped = (values: Plain) => values.map((x) => (!isWeight && uniform() < 0.1 ? null : x));
  const outcome = () =>
    series.map(() => (isWeight ? pick(0.02, 0.02, 0.02, 0.4) * normal() : hasUnits ? value() : pick(0, 1)));
  const sent = () =>
    pick(
      gapped(prediction()),
      gapped(prediction()),
      constant.map((x) => x * (1 - 1e-13)),
      undefined,
    );
  const rounds = Array.from({ length: length ?? pick(1, 7, 25) }, (_, t) => ({
    predictions: Array.from({ length: Math.min(3, 1 + Math.floor(t / 3)) }, sent),
    benchmark: benchmark === 'sent' ? sent() : undefined,
    outcome: benchmark === 'last' ? outcome() : gapped(outcome()),
    riskFree: isWeight ? pick(0, 0.001) : 0,
  }));
  return { study, rounds };
}
