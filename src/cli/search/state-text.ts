import { holdoutRows } from '../../analysis/search/holdout/state.ts';
import { magnitudeRows } from '../../analysis/search/magnitude.ts';
import type { Appended, Headline, State, StateView } from '../../api/search/state.ts';
import type { Verdict } from '../../api/verdict.ts';
import { noticesOf } from '../../notices.ts';
import { count, errorOfP, probability, quantity } from '../../wording.ts';
import { aligned, type Cell, caveatLines, readingLines, warningLines } from '../output.ts';

function otherViews({ includingWithdrawn, verifiedOnly }: Omit<Headline, 'measure'>): [string, string][] {
  return Object.entries({ 'Including withdrawn': includingWithdrawn, 'Verified only': verifiedOnly }).flatMap(
    ([label, view]) =>
      view
        ? [[label, `${probability(view.pValue)} over ${count(view.models, 'model')}`] as [string, string]]
        : [],
  );
}

export function headlineText(headline: Headline): string {
  const others = otherViews(headline).map(([label, text]) => `${label.toLowerCase()}: ${text}`);
  return probability(headline.pValue) + (others.length ? ` (${others.join('; ')})` : '');
}

/** A server of the first release sends no verdict. */
function verdictLines(verdict?: Verdict): string[] {
  return verdict ? [verdict.text, ...caveatLines(verdict), ''] : [];
}

/** Beside a verdict by SPA, the other views must give SPA's p-value too. */
function viewRows(state: State): [string, string][] {
  if (state.verdict?.headline !== 'spa') return otherViews(state);
  const bySpa = (view?: StateView) => view && { ...view, pValue: view.spa?.consistent ?? null };
  const views = {
    includingWithdrawn: bySpa(state.includingWithdrawn),
    verifiedOnly: bySpa(state.verifiedOnly),
  };
  return otherViews({ ...state, ...views }).map(([label, text]) => [label, `SPA ${text}`]);
}

export function stateLines(state: State): string[] {
  const { best, spa } = state;
  const verdict = verdictLines(state.verdict);
  if (!best) return [...verdict, ...aligned([...holdoutRows(state), ...viewRows(state)])];
  const rows: Cell[][] = [
    ...holdoutRows(state),
    [
      `Reality Check p-value${state.holdout ? ', search periods' : ''}`,
      `${probability(state.pValue)} (Monte Carlo error ${errorOfP(state.monteCarloError)})`,
    ],
    ...viewRows(state),
    ['Models', state.models],
    ['Best model', `${best.name ?? 'sealed'} (${best.team}, entry ${best.entry})`],
    ['Its naive p-value', probability(best.naivePValue)],
    ...magnitudeRows(state),
    ['Its advantage a period', `${quantity(best.advantage)} (V = ${quantity(state.V)})`],
    [
      'SPA p-value',
      spa
        ? `${probability(spa.consistent)} (lower ${probability(spa.lower)}, upper ${probability(spa.upper)})`
        : 'unavailable',
    ],
    ...(spa?.best && (spa.best.name !== best.name || spa.best.entry !== best.entry)
      ? [['Best model by SPA', `${spa.best.name ?? 'sealed'} (${spa.best.team}, entry ${spa.best.entry})`]]
      : []),
    ['Bonferroni bound', probability(state.bonferroni)],
  ];
  return [...verdict, ...aligned(rows), ...warningLines(noticesOf(state))];
}

export function appendedLines(what: string, reply: Appended & { replayed: boolean }): string[] {
  return [
    ...readingLines(reply.reading),
    `${what} ${reply.replayed ? 'already stood' : 'recorded'} at entry ${reply.index}; receipt checked.`,
    ...warningLines(noticesOf(reply).filter(({ message }) => !reply.state.warnings.includes(message))),
    ...stateLines(reply.state),
  ];
}
