/** What the past of a forward test's series suggests for its settings. */
import { z } from 'zod';
import { outcomeFileSchema } from '../../api/forward/files.ts';
import { SETTINGS_OF } from '../../ledger/forward/definition.ts';
import { type Notice, notice, remedy } from '../../notices.ts';
import type { ForwardStudy } from '../../stats/forward/study.ts';
import { periodsPerYear } from '../../tables/dates/frequency.ts';
import { readOptionsSchema } from '../../tables/options.ts';
import type { FileOptions } from '../../tables/read.ts';
import type { Reading } from '../../tables/reading.ts';
import { tableError } from '../../tables/remedies.ts';
import type { Column } from '../../tables/table.ts';
import { count, quantity, quote, quoteSome, shareText } from '../../wording.ts';
import { type Every, everyOf } from './calendar-days.ts';
import { folded } from './key-columns.ts';
import { lookLikePrices } from './outcome-file.ts';
import { readSeries } from './series-file.ts';

/** How to read a history. It has no `from`, which at a creation names a search. */
export const historyFileSchema = z.object({
  ...outcomeFileSchema.omit({ period: true, from: true, to: true }).shape,
  since: readOptionsSchema.shape.from.describe("The history's first period to use, such as 2015 or 2015-06"),
});

export interface History {
  columns: Column[];
  periods?: readonly string[];
  riskFree?: ArrayLike<number>;
  /** The calendar that its periods follow. */
  every?: Every;
}

/** The settings that have been chosen so far. */
export interface Chosen extends Pick<ForwardStudy, 'input' | 'measure'> {
  series?: string[];
  benchmark?: number | ForwardStudy['benchmark'];
  horizon?: number;
  scale?: number | number[];
  reach?: number;
}

export interface Proposal {
  settings: Pick<ForwardStudy, 'series' | 'scale' | 'reach'>;
  /** A sentence for each setting, saying how it was found. */
  reasons: string[];
  /** For estimating the rounds needed. */
  circumstances: { periodsPerYear?: number; deviation?: number };
}

/** One misspelt row of a long file would become a series of the project, for good. */
function checkNames(columns: readonly Column[]): Notice[] {
  const choose = remedy('series', 'lists the ones to use');
  const seen = new Map<string, string>();
  for (const { name } of columns) {
    const twin = seen.get(folded(name));
    if (twin !== undefined)
      throw tableError(
        'similar-series',
        `The series ${quote(twin)} and ${quote(name)} look like two spellings of one.`,
        choose,
      );
    seen.set(folded(name), name);
  }
  const rare = columns
    .filter(({ values }) => 10 * known(values).length <= values.length)
    .map(({ name }) => name);
  const message = `The history has hardly any values of ${quoteSome(rare, 5)}, which may be misspelt.`;
  return rare.length > 0 ? [notice('rare-series', message, choose)] : [];
}

/** An outcome file, which gives the series unless they have been chosen. */
export async function readHistory(
  bytes: Uint8Array,
  chosen: Pick<Chosen, 'input' | 'measure' | 'series'>,
  { since, ...options }: z.infer<typeof historyFileSchema> & Pick<FileOptions, 'fileName' | 'maxBytes'> = {},
): Promise<History & { reading: Reading; notices: Notice[] }> {
  const { table, riskFree, notices } = await readSeries(bytes, chosen, { ...options, from: since });
  const { columns, periods, reading } = table;
  if (!chosen.series) notices.push(...checkNames(columns));
  const rate =
    typeof options.riskFree === 'number' ? new Float64Array(table.rows).fill(options.riskFree) : riskFree;
  const every = periods && reading.periodKind && everyOf(periods, reading.periodKind);
  return { columns, periods, riskFree: rate, every, reading, notices };
}

// The future will hold a worse move than the past, and a reach that is too short loses the guarantee.
const BEYOND_WORST = 1.5;
const DEVIATIONS = 8;
/** With fewer moves than this, the worst that was seen says little. */
const FEW_MOVES = 250;
const FEWEST_MOVES = 8;

const mean = (values: readonly number[]) => values.reduce((sum, x) => sum + x, 0) / values.length;
const known = (values: Float64Array) => Array.from(values).filter((x) => !Number.isNaN(x));

/** What `reach` and `scale` measure, for each series: its excess returns, or the benchmark's errors. */
function movesOf(
  { columns, riskFree }: History,
  { input, benchmark, horizon = 1 }: Chosen,
): { moves: Float64Array[]; words: string } {
  const less = (base: (series: number, t: number) => number) =>
    columns.map(({ values }, k) => values.map((y, t) => y - base(k, t)));
  if (input === 'weight')
    return { moves: less((_, t) => riskFree?.[t] || 0), words: riskFree ? 'excess return' : 'return' };
  const constant = typeof benchmark === 'number' ? columns.map(() => benchmark) : benchmark;
  if (Array.isArray(constant) && constant.every((x) => typeof x === 'number'))
    return { moves: less((k) => constant[k]), words: 'distance from the benchmark' };
  return {
    moves: less((k, t) => columns[k].values[t - horizon]),
    words: `change over ${count(horizon, 'period')}`,
  };
}

function refuseUnlessReturns(columns: readonly Column[]): void {
  for (const { name, values } of columns) {
    const seen = known(values);
    if (lookLikePrices(seen, 0.25)) {
      throw tableError(
        'not-returns',
        `${quote(name)} is never negative and averages ${quantity(mean(seen))}, so it looks like prices, not returns.`,
        remedy('levels', 'reads every series as prices', true),
        remedy('price', 'reads one column of prices'),
      );
    }
    const ruin = seen.find((x) => x < -1);
    if (ruin !== undefined)
      throw tableError(
        'not-returns',
        `${quote(name)} has a return of ${ruin}, which loses more than everything. Write −2% as −0.02, or with its percent sign.`,
      );
  }
}

function proposeScale(
  names: string[],
  moves: Float64Array[],
  words: string,
): { scale: number[]; reason: string } {
  const own = moves.map((each) => Number(mean(known(each).map(Math.abs)).toPrecision(3)));
  const usable = own.filter((x) => x > 0).sort((a, b) => a - b);
  const usual = usable[usable.length >> 1] ?? 1;
  const still = names.filter((_, k) => !(own[k] > 0));
  const range =
    usable.length > 1
      ? `, from ${quantity(usable[0])} to ${quantity(usable[usable.length - 1])}`
      : `, ${quantity(usual)}`;
  return {
    scale: own.map((x) => (x > 0 ? x : usual)),
    reason:
      (usable.length > 0
        ? `The scale is each series' mean absolute ${words} in the history${range}.`
        : 'The scale is 1.') +
      (still.length > 0
        ? ` The history shows no move of ${quoteSome(still, 5)}${usable.length > 0 ? `, so that takes the median scale` : ''}.`
        : ''),
  };
}

function roundedUp(x: number): number {
  const unit = 10 ** (Math.floor(Math.log10(x)) - 1);
  return Number((Math.ceil(x / unit - 1e-9) * unit).toPrecision(2));
}

/** The series, and the `scale` and `reach` that the measure needs and that have not been chosen. */
export function proposeSettings(history: History, chosen: Chosen): Proposal {
  const { columns, periods } = history;
  const needs = SETTINGS_OF[chosen.measure];
  const isWeight = chosen.input === 'weight';
  if (isWeight) refuseUnlessReturns(columns);
  const series = columns.map(({ name }) => name);
  const { moves, words } = movesOf(history, chosen);
  const scaled =
    needs.includes('scale') && chosen.scale === undefined ? proposeScale(series, moves, words) : undefined;
  const proposal: Proposal = {
    settings: { series, ...(scaled && { scale: scaled.scale }) },
    reasons: scaled ? [scaled.reason] : [],
    circumstances: { periodsPerYear: periodsPerYear(periods) },
  };
  if (!needs.includes('reach')) return proposal;

  const scale = scaled?.scale ?? chosen.scale ?? 1;
  const sizes = moves.map((each, k) =>
    each.map((x) => Math.abs(x) / (Array.isArray(scale) ? scale[k] : scale)),
  );
  const worst = { size: 0, series: 0, row: 0 };
  for (const [k, each] of sizes.entries())
    for (const [row, size] of each.entries())
      if (size > worst.size) Object.assign(worst, { size, series: k, row });
  const seen = sizes.map(known).filter((each) => each.length > 0);
  const deviation = seen.reduce((most, each) => Math.max(most, Math.sqrt(mean(each.map((x) => x * x)))), 0);
  const length = seen.reduce((most, each) => Math.max(most, each.length), 0);
  const tells = length >= FEWEST_MOVES && worst.size > 0;
  if (tells) proposal.circumstances.deviation = deviation;
  const text = isWeight ? shareText : (x: number) => `${quantity(x)} times the scale`;
  const worstText = `the largest ${words} in the history (${text(worst.size)}, of ${quote(series[worst.series])}${periods ? ` in ${periods[worst.row]}` : ''})`;
  if (chosen.reach !== undefined) {
    if (chosen.reach < worst.size)
      proposal.reasons.push(
        `The reach that was chosen is less than ${worstText}. A move beyond reach weakens the guarantee.`,
      );
    return proposal;
  }
  if (!tells)
    throw tableError(
      'short-history',
      `The history has too few moves to propose a reach from: it needs ${FEWEST_MOVES}, not all of them 0.`,
      remedy('reach', 'states the worst move to allow for'),
    );
  const reach = roundedUp(Math.max(BEYOND_WORST * worst.size, DEVIATIONS * deviation));
  proposal.settings.reach = reach;
  proposal.reasons.push(
    `The reach is ${reach}: the larger of ${BEYOND_WORST} times ${worstText} and ${DEVIATIONS} standard deviations (${text(DEVIATIONS * deviation)}), rounded up.` +
      (length < FEW_MOVES
        ? ` A history of ${count(length, 'move')} may well lack the rare large one; if you know of worse, choose the reach yourself.`
        : ''),
  );
  return proposal;
}
