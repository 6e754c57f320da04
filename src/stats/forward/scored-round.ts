import { packArrays, unpackArrays } from './packing.ts';

/** What pages and caveats need of a round. The arrays have an item for each entrant that had entered by then. */
export interface ScoredRound {
  /** The largest move, for any entrant or the benchmark, to be compared with `reach`. It is 0 without a reach. */
  move: number;
  /** How many series had no outcome. */
  missing: number;
  /** d */
  advantage: Float64Array;
  /** E after the round; NaN in a planned test. */
  evidence: Float64Array;
  /** 1 for an entrant that sent no forecast though the benchmark had one, or that had yet to send weights; else 0. */
  satOut: Float64Array;
  /** The series that has had most of the entrant's allowance so far, and its share, which is 0 before any bet. */
  heaviest: Float64Array;
  heaviestShare: Float64Array;
}

/** The two figures of the round, and five arrays by entrant. */
const PARTS = 6;

/** Packed rounds may be joined end to end. */
export function packRounds(rounds: readonly ScoredRound[]): Float64Array {
  return packArrays(
    rounds.flatMap((round) => [
      [round.move, round.missing],
      round.advantage,
      round.evidence,
      round.satOut,
      round.heaviest,
      round.heaviestShare,
    ]),
  );
}

/** The rounds' arrays are views of `packed`. */
export function unpackRounds(packed: Float64Array): ScoredRound[] {
  const arrays = unpackArrays(packed);
  return Array.from({ length: arrays.length / PARTS }, (_, t) => {
    const [figures, advantage, evidence, satOut, heaviest, heaviestShare] = arrays.slice(
      t * PARTS,
      (t + 1) * PARTS,
    );
    return { move: figures[0], missing: figures[1], advantage, evidence, satOut, heaviest, heaviestShare };
  });
}
