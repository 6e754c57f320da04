import type { Declaration } from '../stats/testing/declaration.ts';
import { quantity } from '../wording.ts';
import type { AnyResult } from './registry.ts';

/** A test's main figures, as pages and the command line show them. */
export function figureRows(
  test: Declaration,
  result: Record<string, unknown>,
): [label: string, text: string][] {
  return test
    .lines(result)
    .map(([label, value]) => [label, typeof value === 'string' ? value : quantity(value)]);
}

/** What a test asked, on which sample, and with which options. */
export function runRows({
  hypotheses,
  sample,
  options,
}: Pick<AnyResult, 'hypotheses' | 'sample' | 'options'>): [label: string, text: string][] {
  const settings = Object.entries(options).filter(([, value]) => value !== undefined && String(value) !== '');
  const { start, end } = sample.trimmed;
  const trimmed = start + end ? `; trimmed ${start} incomplete at the start and ${end} at the end` : '';
  const rows: [string, string][] = [
    ['Sample', `n = ${sample.n}, ${sample.first} to ${sample.last}${trimmed}`],
    ['Options', settings.map(([name, value]) => `${name} ${value}`).join(', ')],
  ];
  return hypotheses ? [['Null', hypotheses.null], ['Alternative', hypotheses.alternative], ...rows] : rows;
}
