import { sharpeRatio } from '../../../stats/snooping/sums/moments.ts';

// Combinatorially symmetric cross-validation, of Bailey, Borwein, López de Prado and Zhu (2017).

/** What became of the model that was best on one half of the blocks. */
export interface Split {
  winner: number;
  /** ω: its rank on the other half, from the worst, over models + 1. Tied models share the mean of their ranks. */
  relativeRank: number;
  beatsBenchmark: boolean;
}

export interface Design {
  blocks: number;
  /** The periods in each. The blocks end with the series. */
  length: number;
  kind: 'mean' | 'ratio';
}

export function countSplits(blocks: number): number {
  let count = 1;
  for (let k = 1; k <= blocks / 2; k++) count = (count * (blocks / 2 + k)) / k;
  return count;
}

/** Every choice of half the blocks, as bits. They ascend, so the complement of the i-th is the i-th from the end. */
function halvesOf(blocks: number): Int32Array {
  const halves: number[] = [];
  const ones = new Uint8Array(2 ** blocks);
  for (let bits = 1; bits < ones.length; bits++) {
    ones[bits] = ones[bits >> 1] + (bits & 1);
    if (ones[bits] === blocks / 2) halves.push(bits);
  }
  return Int32Array.from(halves);
}

/** The sum of each subset of the values, indexed by its bits. */
function subsetSums(values: Float64Array): Float64Array {
  const sums = new Float64Array(2 ** values.length);
  for (const [k, value] of values.entries())
    for (let bits = 0; bits < 1 << k; bits++) sums[(1 << k) + bits] = sums[bits] + value;
  return sums;
}

/** Scores a series on every half, each from one sum of early blocks and one of late blocks. */
function halfScorer({ blocks, length, kind }: Design): (h: Float64Array) => Float64Array {
  const halves = halvesOf(blocks);
  const middle = blocks / 2;
  const [periods, earlyBits] = [middle * length, (1 << middle) - 1];
  const tables = (values: Float64Array) =>
    [values.subarray(0, middle), values.subarray(middle)].map(subsetSums);
  const scores = new Float64Array(halves.length);
  return (h) => {
    const [sums, squares] = [new Float64Array(blocks), new Float64Array(blocks)];
    for (let block = 0, t = h.length - blocks * length; block < blocks; block++) {
      for (const end = t + length; t < end; t++) {
        sums[block] += h[t];
        squares[block] += h[t] * h[t];
      }
    }
    const [early, late] = tables(sums);
    const [earlySquares, lateSquares] = tables(squares);
    for (let i = 0; i < halves.length; i++) {
      const a = halves[i] & earlyBits;
      const b = halves[i] >> middle;
      const mean = (early[a] + late[b]) / periods;
      if (kind === 'mean') scores[i] = mean;
      else {
        const meanSquare = (earlySquares[a] + lateSquares[b]) / periods;
        scores[i] = sharpeRatio({ mean, meanSquare, variance: meanSquare - mean * mean });
      }
    }
    return scores;
  };
}

/** Passes over the models twice, to find the winners and then to rank them, so memory does not grow with the models. */
export function crossValidate(
  {
    models,
    performance,
    benchmark,
  }: { models: number; performance(model: number): Float64Array; benchmark: Float64Array },
  design: Design,
): Split[] {
  const score = halfScorer(design);
  const count = countSplits(design.blocks);
  const inSample = new Float64Array(count).fill(-Infinity);
  const outOfSample = new Float64Array(count);
  const winners = new Int32Array(count);
  for (let model = 0; model < models; model++) {
    const scores = score(performance(model));
    for (let i = 0; i < count; i++) {
      if (scores[i] <= inSample[i]) continue;
      inSample[i] = scores[i];
      outOfSample[i] = scores[count - 1 - i];
      winners[i] = model;
    }
  }
  // The winner ties with itself, which adds the other half of its own rank.
  const ranks = new Float64Array(count).fill(0.5);
  for (let model = 0; model < models; model++) {
    const scores = score(performance(model));
    for (let i = 0; i < count; i++) {
      const other = scores[count - 1 - i];
      if (other <= outOfSample[i]) ranks[i] += other < outOfSample[i] ? 1 : 0.5;
    }
  }
  const toBeat = score(benchmark);
  return Array.from(winners, (winner, i) => ({
    winner,
    relativeRank: ranks[i] / (models + 1),
    beatsBenchmark: outOfSample[i] > toBeat[count - 1 - i],
  }));
}
