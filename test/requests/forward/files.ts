import { readOutcomeTable, readPredictionTable } from '../../../src/requests/forward/tables.ts';
import type { ForwardStudy } from '../../../src/stats/forward/study.ts';

const shared = { benchmark: 'sent', horizon: 1, seats: 10 } satisfies Partial<ForwardStudy>;
export const SINGLE: ForwardStudy = { ...shared, input: 'forecast', measure: 'mae', series: ['value'] };
export const WEIGHTS: ForwardStudy = { ...shared, input: 'weight', measure: 'mean', series: ['AAA', 'BBB'] };
export const HUB: ForwardStudy = {
  ...SINGLE,
  measure: 'pinball',
  series: ['US', '06'],
  quantiles: [0.1, 0.5, 0.9],
};

export const csv = (...lines: string[]): Uint8Array => new TextEncoder().encode(`${lines.join('\n')}\n`);

type Query = Record<string, string>;
const request = (bytes: Uint8Array, query: Query) => ({
  bytes,
  query: Object.fromEntries(Object.entries(query).map(([name, value]) => [name, [value]])),
});

/** Each prediction as [period, entrant, ...cells], and the codes of the notices. */
export async function predicted(study: ForwardStudy, bytes: Uint8Array, query: Query = {}, entrants = ['a']) {
  const { predictions, notices } = await readPredictionTable(request(bytes, query), study, entrants);
  const rows = predictions.map(({ period, entrant, cells }) => [period, entrant, ...cells]);
  return { rows, codes: notices.map(({ code }) => code) };
}

/** Each outcome as [period, ...values, riskFree], and the codes of the notices. */
export async function observed(study: ForwardStudy, bytes: Uint8Array, query: Query = {}) {
  const { outcomes, notices } = await readOutcomeTable(request(bytes, query), study);
  const rows = outcomes.map(({ period, values, riskFree }) => [period, ...values, riskFree]);
  return { rows, codes: notices.map(({ code }) => code) };
}
