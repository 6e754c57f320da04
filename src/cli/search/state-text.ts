import { holdoutRows } from '../../analysis/search/holdout/state.ts';
import { magnitudeRows } from '../../analysis/search/magnitude.ts';
import type { Appended } from '../../api/search/entries.ts';
import type { Headline, State } from '../../api/search/state.ts';
import type { Verdict } from '../../api/verdict.ts';
import { countOf } from '../../tables/wording.ts';
import { aligned, type Cell, caveatLines, cellText, readingLines, warningLines } from '../output.ts';

function otherViews({ includingWithdrawn, verifiedOnly }: Omit<Headline, 'measure'>): [string, string][] {
  return Object.entries({ 'Including withdrawn': includingWithdrawn, 'Verified only': verifiedOnly }).flatMap(
    ([label, view]) =>
      view
        ? [[label, `${cellText(view.pValue)} over ${countOf(view.models, 'model')}`] as [string, string]]
        : [],
  );
}

export function headlineText(headline: Headline): string {
  const others = otherViews(headline).map(([label, text]) => `${label.toLowerCase()}: ${text}`);
  return cellText(headline.pValue) + (others.length ? ` (${others.join('; ')})` : '');
}

/** A server of the first release sends no verdict. */
function verdictLines(verdict?: Verdict): string[] {
  return verdict ? [verdict.text, ...caveatLines(verdict), ''] : [];
}

export function stateLines(state: State): string[] {
  const { best, spa } = state;
  const verdict = verdictLines(state.verdict);
  if (!best) return [...verdict, ...aligned([...holdoutRows(state), ...otherViews(state)])];
  const rows: Cell[][] = [
    ...holdoutRows(state),
    [
      `Reality Check p-value${state.holdout ? ', search periods' : ''}`,
      `${cellText(state.pValue)} (Monte Carlo error ${state.monteCarloError?.toFixed(4)})`,
    ],
    ...otherViews(state),
    ['Models', state.models],
    ['Best model', `${best.name ?? 'sealed'} (${best.team}, entry ${best.entry})`],
    ['Its naive p-value', best.naivePValue],
    ...magnitudeRows(state),
    ['Its advantage a period', `${cellText(best.advantage)} (V = ${cellText(state.V)})`],
    [
      'SPA p-value',
      spa
        ? `${cellText(spa.consistent)} (lower ${cellText(spa.lower)}, upper ${cellText(spa.upper)})`
        : 'unavailable',
    ],
    ['Bonferroni bound', state.bonferroni],
  ];
  return [...verdict, ...aligned(rows), ...warningLines(state.warnings)];
}

export function appendedLines(what: string, reply: Appended & { replayed: boolean }): string[] {
  return [
    ...readingLines(reply.reading),
    `${what} ${reply.replayed ? 'already stood' : 'recorded'} at entry ${reply.index}; receipt checked.`,
    ...warningLines(reply.warnings.filter((warning) => !reply.state.warnings.includes(warning))),
    ...stateLines(reply.state),
  ];
}
