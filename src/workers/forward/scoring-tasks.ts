import { blobOf, bytesOf } from '../../ledger/blob.ts';
import { roundData, type Sent } from '../../ledger/forward/round-data.ts';
import { Scoreboard } from '../../stats/forward/scoreboard.ts';
import { packRounds } from '../../stats/forward/scored-round.ts';
import type { Standing } from '../../stats/forward/standings.ts';
import type { ForwardStudy, Outcome } from '../../stats/forward/study.ts';
import { cutBlob, type Piece } from '../../store/pieces.ts';

export interface ScoringJob {
  study: ForwardStudy;
  entrants: string[];
  /** The scoreboard after the rounds before these. Absent at round 0. */
  saved?: Float64Array;
  rounds: { sent: Sent[]; outcome: Outcome }[];
}

export interface Scoring {
  saved: Float64Array;
  standings: Standing[];
  /** The blob of these rounds' scores. */
  pieces: Piece[];
}

export function scoreRounds({ study, entrants, saved, rounds }: ScoringJob): Scoring {
  const board = new Scoreboard(study, saved);
  const scored = rounds.map((round) => board.score(roundData(study, entrants, round)));
  return {
    saved: board.save(),
    standings: board.standings(),
    pieces: cutBlob(blobOf(bytesOf(packRounds(scored)))),
  };
}
