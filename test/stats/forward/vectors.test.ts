import { expect, test } from 'vitest';
import { Scoreboard } from '../../../src/stats/forward/scoreboard.ts';
import { jointResult } from '../../../src/stats/forward/standings.ts';
import type { ForwardStudy } from '../../../src/stats/forward/study.ts';
import vectors from '../../fixtures/vectors-3.json' with { type: 'json' };

type Values = (number | number[] | null)[];

interface Known {
  project: Pick<ForwardStudy, 'input' | 'measure' | 'benchmark'> & Partial<ForwardStudy>;
  entrants: string[];
  rounds: {
    predictions: Record<string, Values | undefined>;
    outcome: (number | null)[];
    riskFree?: number;
  }[];
  expect: object;
}

test.each(Object.entries(vectors.forward as unknown as Record<string, Known>))(
  'the known answer "%s" comes out bit for bit, with the state saved after each round',
  (_, known) => {
    const study: ForwardStudy = { series: ['value'], horizon: 1, seats: 10, ...known.project };
    const gap = Array.from(study.quantiles ?? [0], () => Number.NaN);
    const cells = (values?: Values) => values && Float64Array.from(values.flatMap((item) => item ?? gap));
    let board = new Scoreboard(study);
    for (const { predictions, outcome, riskFree = 0 } of known.rounds) {
      board.score({
        predictions: known.entrants.map((name) => cells(predictions[name])),
        benchmark: cells(predictions.benchmark),
        outcome: { values: Float64Array.from(outcome, (y) => y ?? Number.NaN), riskFree },
      });
      board = new Scoreboard(study, board.save());
    }
    const standings = board.standings();
    expect({
      ...jointResult(study, standings, board.rounds),
      entrants: standings.map((standing, k) => ({ name: known.entrants[k], ...standing })),
    }).toMatchObject(known.expect);
  },
);
