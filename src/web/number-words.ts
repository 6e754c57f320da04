import { probability, quantity } from '../analysis/wording.ts';

/** A p-value as it stands in a sentence. */
export function pWords(p: number): string {
  const text = probability(p);
  return text.startsWith('<') ? `p ${text}` : `p = ${text}`;
}

/** The difference of two p-values as they are shown, to three decimals, so that a reader's own subtraction agrees. */
export function changeOfP(before: number | null, after: number | null): string {
  if (before === null || after === null) return '';
  // In units of the fifth decimal, the last that is ever shown. One that is too small to show counts as 0.
  const shown = (p: number) => Math.round(1e5 * Number(probability(p))) || 0;
  const difference = shown(after) - shown(before);
  const size = Math.round(Math.abs(difference) / 100) / 1000;
  const sign = difference > 0 ? '+' : '−';
  return (size === 0 ? '' : sign) + size.toFixed(3);
}

/** A test labels its figures and says no more of their kind. Only a block length's label holds a user's text. */
const PROBABILITY_LABEL =
  /^(?!Block length for ).*(p-value|probability|Monte Carlo error|Bonferroni|Deflated Sharpe|deflation)/i;

/** One of a test's figures, in the format that its label calls for. */
export function testFigureWords(label: string, value: string | number | null): string {
  if (typeof value === 'string') return value;
  // An error of exactly 0 is no p-value that underflowed.
  const isNoError = value === 0 && label.endsWith('error');
  return PROBABILITY_LABEL.test(label) && !isNoError ? probability(value) : quantity(value);
}
