import { MEASURE_WORDS } from '../../../analysis/forward/verdict.ts';
import type { Definition } from '../../../ledger/forward/definition.ts';
import type { Values } from '../../../ledger/forward/values.ts';
import { capitalized, count, percentText } from '../../../wording.ts';
import { Facts } from '../../parts/blocks.tsx';
import type { Html } from '../../parts/layout.tsx';
import { someOf, valueText } from '../words.ts';

const SERIES_SHOWN = 12;

const joined = (...texts: (string | undefined)[]) => texts.filter(Boolean).join('\n') || undefined;

function bySeries(values: Values): string {
  const texts = values.map(valueText);
  return texts.length > 1 && new Set(texts).size === 1
    ? `${texts[0]} for every series`
    : someOf(texts, SERIES_SHOWN);
}

export function benchmarkText({ benchmark, horizon, input }: Definition): string {
  if (benchmark === 'sent') return 'Sent by an owner for each round';
  if (benchmark === 'last') return `The outcome of ${count(horizon, 'round')} before`;
  return `A constant ${input} of ${bySeries(benchmark)}`;
}

export function Settings({ definition, contact }: { definition: Definition; contact?: string }): Html {
  const { input, measure, series, quantiles, scale, cost, reach, seats, teamSeats, length, B, rng, seed } =
    definition;
  const reachText = (most: number) =>
    input === 'weight' ? `An excess return of ${percentText(most)}` : `${most} times the scale`;
  return (
    <Facts
      rows={[
        ['Data', joined(definition.dataSetName, definition.dataSetDescription)],
        [
          'Entrants send',
          input === 'weight' ? 'Weights, which they hold until they send others' : 'Forecasts',
        ],
        ['Series', someOf(series, SERIES_SHOWN)],
        ['Quantiles', quantiles && someOf(quantiles.map(String), 25)],
        ['Measure', capitalized(MEASURE_WORDS[measure])],
        [
          'Benchmark',
          joined(
            definition.benchmarkName,
            benchmarkText(definition),
            definition.benchmarkSpecification,
            definition.benchmarkEstimationMethod,
          ),
        ],
        ['Scale', scale && bySeries(scale)],
        ['Cost', cost === undefined ? undefined : `${percentText(cost)} of each unit traded`],
        ['Reach', reach && `${reachText(reach)} in a round, either way`],
        ['Horizon', count(definition.horizon, 'round')],
        [
          'Seats',
          `${count(seats)}${teamSeats < seats ? `, of which a team may take ${count(teamSeats)}` : ''}`,
        ],
        [
          'Verdict',
          length
            ? `Planned: one look, after ${count(length, 'round')}`
            : 'Open-ended: it may be read after every round',
        ],
        ['Stationary bootstrap', length && `B = ${B}, ${rng} with seed ${seed}`],
        ['Initiators', joined(definition.initiators, definition.initiationDate)],
        ['Contact', contact],
      ]}
    />
  );
}
