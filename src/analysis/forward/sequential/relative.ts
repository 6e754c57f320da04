import type { RoundData } from '../../../stats/forward/scoreboard.ts';
import type { Cells, ForwardStudy } from '../../../stats/forward/study.ts';

/** A series is sat out until this many of its outcomes are known, since fewer give a wild divisor. */
const FEWEST_OUTCOMES = 5;

function lossOf({ measure, quantiles = [] }: ForwardStudy, error: number, cell: number): number {
  if (measure === 'mse') return error * error;
  if (measure === 'mae') return Math.abs(error);
  return (quantiles[cell % quantiles.length] - (error < 0 ? 1 : 0)) * error;
}

/**
 * Rescales each series so that its losses are divided by the benchmark's mean loss on it, in the rounds that were
 * known when it was predicted. A divisor from later rounds would void the guarantee. Series that have one number
 * in `units`, as the windows of one series do, share their divisor.
 */
export function* relativeRounds(
  study: ForwardStudy,
  rounds: Iterable<RoundData>,
  units: readonly number[],
): Generator<RoundData> {
  const width = study.quantiles?.length ?? 1;
  const byUnit = units.map(() => ({ sum: 0, cells: 0 }));
  const totals = units.map((unit) => byUnit[unit]);
  const pending: RoundData[] = [];
  for (const round of rounds) {
    const scales = totals.map(({ sum, cells }) => {
      if (cells < FEWEST_OUTCOMES * width || sum === 0) return Number.NaN;
      return study.measure === 'mse' ? Math.sqrt(sum / cells) : sum / cells;
    });
    const scaled = (cells?: Cells) => cells?.map((x, cell) => x / scales[Math.floor(cell / width)]);
    yield {
      predictions: round.predictions.map(scaled),
      benchmark: scaled(round.benchmark),
      outcome: { ...round.outcome, values: round.outcome.values.map((y, k) => y / (scales[k] || 1)) },
    };
    const known = pending.push(round) >= study.horizon ? pending.shift() : undefined;
    known?.benchmark?.forEach((x, cell) => {
      const series = Math.floor(cell / width);
      if (Number.isNaN(x)) return;
      totals[series].sum += lossOf(study, known.outcome.values[series] - x, cell);
      totals[series].cells++;
    });
  }
}
