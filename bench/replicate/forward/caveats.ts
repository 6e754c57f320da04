import { scoreCaveats } from '../../../src/analysis/forward/score-caveats.ts';
import { Scoreboard } from '../../../src/stats/forward/scoreboard.ts';
import { Random } from '../../../src/stats/random.ts';
import { type Cell, shareOf } from '../table.ts';
import {
  crashes,
  type Design,
  equallyWrong,
  forecasting,
  namesOf,
  roundOf,
  SIGMA,
  skilledForecaster,
  skilledTrader,
  trading,
} from './designs.ts';
import { shadedQuantile } from './tricks.ts';

const RUNS = 1000;
const MOST_FALSE_ALARMS = 0.05;

/** The labels of the caveats that a run's scores have earned after each of these numbers of rounds, which increase. */
export function caveatsAfter({ study, start }: Design, random: Random, looks: readonly number[]): string[][] {
  const [board, next] = [new Scoreboard(study), start(random)];
  const rounds: ReturnType<Scoreboard['score']>[] = [];
  return looks.map((look) => {
    while (rounds.length < look) rounds.push(board.score(next(rounds.length)));
    const standings = board.standings();
    const entrants = standings.map(() => ({ name: 'entrant' }));
    const caveats = scoreCaveats({ study, entrants, standings, rounds, periodOf: String, closed: false });
    return caveats.map((text) => text.slice(0, text.indexOf(':')));
  });
}

/** Holds an asset whose variance follows a GARCH(1, 1) process, as a stock index's does. */
const clustered: Design = {
  study: trading(),
  start(random) {
    let variance = 1;
    return () => {
      const shock = Math.sqrt(variance) * random.normal();
      variance = 0.02 + 0.08 * shock * shock + 0.9 * variance;
      return roundOf(1, SIGMA * shock);
    };
  },
};

/** Well-calibrated chances of an event, against its base rate. */
const rareEvents: Design = {
  study: forecasting({ measure: 'brier', benchmark: [0.1] }),
  start: (random) => () => {
    const chance = 0.2 * random.uniform();
    return roundOf(chance, random.uniform() < chance ? 1 : 0);
  },
};

/** Draws new weights for three like assets in each round. */
const threeAssets: Design = {
  study: trading({ series: namesOf(3), benchmark: [0, 0, 0] }),
  start: (random) => () => ({
    predictions: [Float64Array.from({ length: 3 }, () => random.uniform() - 0.5)],
    outcome: { values: random.normals(3).map((z) => SIGMA * z), riskFree: 0 },
  }),
};

/** Uses in which the horizon is right, the reach is eight deviations, and the series are alike. */
const HONEST: Record<string, Design> = {
  'A skilled trader': skilledTrader(1, 252),
  'Clustered volatility': clustered,
  'Rare crashes': crashes(0.08),
  'Three assets': threeAssets,
  mse: equallyWrong({ measure: 'mse', reach: 8 }),
  'mae, horizon 4': equallyWrong({ horizon: 4 }, 4),
  'mae, horizon 12': equallyWrong({ horizon: 12 }, 12),
  'mae, 3 series': skilledForecaster(0.1, 3),
  'mae, 5 series': skilledForecaster(0.1, 5),
  'A 1% quantile': shadedQuantile,
  'Rare events': rareEvents,
};
const LOOKS = [1, 2, 3, 5, 8, 12, 20, 50, 100, 150, 250, 500];
const ALARMS = ['Beyond reach', 'Correlated advantages', 'dominates'];

/** For each design and caveat that was ever given, its share of the runs at the look where that share is largest. */
export function* falseAlarmCells(effort: number): Iterable<Cell> {
  const runs = Math.ceil(RUNS * effort);
  for (const [name, design] of Object.entries(HONEST)) {
    const random = new Random(`forward ${name}`);
    const seen = Array.from({ length: runs }, () => caveatsAfter(design, random, LOOKS));
    for (const alarm of ALARMS) {
      const counts = LOOKS.map(
        (_, k) => seen.filter((run) => run[k].some((label) => label.endsWith(alarm))).length,
      );
      const most = Math.max(...counts);
      const label = `${name}: ${alarm}, round ${LOOKS[counts.indexOf(most)]}`;
      if (most > 0) yield { label, paper: 0, ...shareOf(most, runs), tolerance: MOST_FALSE_ALARMS };
    }
  }
}
