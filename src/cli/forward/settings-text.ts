import { MEASURE_WORDS } from '../../analysis/forward/verdict.ts';
import type { ForwardProject } from '../../api/forward/projects.ts';
import type { Definition } from '../../ledger/forward/definition.ts';
import { count, quoteSome } from '../../wording.ts';
import { aligned } from '../output.ts';

const MOST_VALUES_SHOWN = 6;

/** The first items of a prediction or an outcome. Numbers are in full, as they were sent. */
export function valuesText(values: readonly unknown[] | null | undefined): string {
  if (!values) return '–';
  const shown = values
    .slice(0, MOST_VALUES_SHOWN)
    .map((item) => (Array.isArray(item) ? `(${valuesText(item)})` : String(item ?? 'missing')));
  const more = values.length - shown.length;
  return shown.join(', ') + (more ? ` and ${count(more)} more` : '');
}

function benchmarkText({ benchmark, horizon }: Definition): string {
  if (benchmark === 'sent') return 'sent by an owner for each round';
  return benchmark === 'last' ? `the outcome of ${count(horizon, 'round')} before` : valuesText(benchmark);
}

export function settingRows(definition: Definition): string[][] {
  const { input, measure, series, quantiles, scale, reach, cost, horizon } = definition;
  const { seats, teamSeats, length, B, rng, seed, from } = definition;
  const rows = {
    Input: `${input}, measured by ${MEASURE_WORDS[measure]}`,
    Series: quoteSome(series, MOST_VALUES_SHOWN),
    Quantiles: quantiles?.join(', '),
    Benchmark: benchmarkText(definition),
    Scale: scale && valuesText(scale),
    Reach: reach?.toString(),
    Cost: cost?.toString(),
    Horizon: count(horizon, 'round'),
    Seats: count(seats) + (teamSeats < seats ? `, at most ${count(teamSeats)} for one team` : ''),
    Verdict: length
      ? `planned, after ${count(length, 'round')}; B = ${B}, ${rng}, seed ${seed}`
      : 'open-ended: it may be read after every round',
    Follows: from && `the search ${from.slug}, at ${count(from.size, 'entry')}`,
  };
  return Object.entries(rows).flatMap(([label, text]) => (text ? [[label, text]] : []));
}

export function projectLines(project: ForwardProject): string[] {
  const { slug, title, visibility, closed, size, key } = project;
  return aligned([
    ['Forward test', `${slug}: ${title}`],
    ['Status', `${visibility}, ${closed ? 'closed' : 'open'}, ${count(size, 'entry')}`],
    ...settingRows(project),
    ['Verifier key', key],
  ]);
}
