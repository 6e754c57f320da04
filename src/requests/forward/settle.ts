/** A new forward test's settings: those that a user has given, then those of the search that it follows, then its history's. */
import { z } from 'zod';
import { type ForwardProjectRequest, projectRequestSchema } from '../../api/forward/projects.ts';
import { visibilitySchema } from '../../api/projects.ts';
import { InputError } from '../../errors.ts';
import { checkMeasure, SETTINGS_OF } from '../../ledger/forward/definition.ts';
import { conform } from '../../ledger/json.ts';
import { type Notice, notice } from '../../notices.ts';
import type { Reading } from '../../tables/reading.ts';
import { count, quantity } from '../../wording.ts';
import { type Search, settingsFromSearch } from './from-search.ts';
import { type Proposal, proposeSettings, readHistory } from './history.ts';

const { kind: _, slug: __, ...asked } = projectRequestSchema.shape;

/** The settings as flags and forms take them: lists are flat, and whatever can be found elsewhere may be left out. */
export const settingsSchema = z.object({
  ...asked,
  title: asked.title.optional().describe('One line; the slug by default'),
  input: asked.input.optional().describe(`${asked.input.description}. Required, unless it follows a search`),
  measure: asked.measure
    .optional()
    .describe(
      'How entrants are scored. By default mean, the mean log return, for weights, and pinball for quantiles',
    ),
  series: asked.series
    .unwrap()
    .optional()
    .describe(`${asked.series.description}; by default those of the history`),
  benchmark: z
    .union([z.array(z.number()), z.enum(['last', 'sent'])], 'must be numbers, "last" or "sent"')
    .optional()
    .describe(
      'What entrants must beat: one number, or one for each series or quantile; last, the outcome a horizon before; or sent, which an owner predicts each round. Required, unless it follows a search',
    ),
  scale: z
    .array(z.number())
    .optional()
    .describe(
      "For mse, mae and pinball: divides each series' errors. By default from the history, or else 1",
    ),
  reach: asked.reach.describe(`${asked.reach.description}. By default from the history`),
  visibility: visibilitySchema
    .optional()
    .describe(`${asked.visibility.description}. By default public, or as the search that it follows`),
  from: asked.from.describe(
    'A search on this server, whose settings are copied and whose finalists are offered',
  ),
});
export type GivenSettings = z.output<typeof settingsSchema>;

export interface Sources {
  search?: Search;
  /** How a refusal names a setting that is missing. */
  named?(setting: string): string;
  /** A file of past outcomes, and how to read it. */
  history?: { bytes: Uint8Array; options: Parameters<typeof readHistory>[2] };
}

export interface Settled {
  request: z.output<typeof projectRequestSchema>;
  /** How the settings that were not given were found. */
  reasons: string[];
  circumstances?: Proposal['circumstances'];
  reading?: Reading;
  notices: Notice[];
}

type Benchmark = ForwardProjectRequest['benchmark'];

const lone = <Value>(value: number[] | Value) =>
  Array.isArray(value) && value.length === 1 ? (value[0] as number) : value;

/** With quantiles, a flat list holds those of every series at once, or those of each in turn. */
function nested(benchmark: Benchmark, series: readonly string[], quantiles?: readonly number[]): Benchmark {
  if (!quantiles || !Array.isArray(benchmark)) return benchmark;
  const [values, each] = [benchmark.flat(), quantiles.length];
  if (values.length === each) return series.map(() => values);
  if (values.length === each * series.length)
    return series.map((_, k) => values.slice(k * each, (k + 1) * each));
  throw new InputError(
    `benchmark: has ${count(values.length, 'number')}, but needs one for each of ${count(each, 'quantile')}, once or for each series in turn`,
  );
}

const asField = (setting: string) => `option ${setting}`;

function chosenSettings(given: GivenSettings, { search, named = asField }: Sources) {
  const pairs = Object.entries({ ...given, benchmark: lone(given.benchmark), scale: lone(given.scale) });
  const own: Partial<ForwardProjectRequest> = Object.fromEntries(
    pairs.filter(([, value]) => value !== undefined),
  );
  const copied = search && settingsFromSearch(search, own);
  const settings = { ...copied?.settings, ...own };
  const { input, benchmark, quantiles } = settings;
  if (input === undefined) throw new InputError(`${named('input')} is required: one of forecast, weight`);
  const measure = settings.measure ?? (input === 'weight' ? 'mean' : quantiles && 'pinball');
  if (measure === undefined)
    throw new InputError(`${named('measure')} is required: one of mse, mae, pinball, brier`);
  if (benchmark === undefined)
    throw new InputError(`${named('benchmark')} is required: a number, last or sent`);
  checkMeasure({ input, measure });
  return { chosen: { ...settings, input, measure, benchmark }, copied };
}

/** Settings never change, and with such a reach nobody could even hold the whole capital in one asset. */
function reachNotices({ input, reach = 0 }: Partial<ForwardProjectRequest>): Notice[] {
  if (input !== 'weight' || reach < 1) return [];
  const message = `A reach of ${reach} is a move of ${quantity(100 * reach)}%, so the sizes of an entrant's weights must add up to below ${quantity(1 / reach)}. A reach is a fraction: 0.08 is 8%.`;
  return [notice('large-reach', message)];
}

export async function settle(slug: string, given: GivenSettings, sources: Sources): Promise<Settled> {
  const { named = asField } = sources;
  const { chosen, copied } = chosenSettings(given, sources);
  const read = sources.history && (await readHistory(sources.history.bytes, chosen, sources.history.options));
  const history = read ?? copied?.history;
  if (!history && chosen.reach === undefined && SETTINGS_OF[chosen.measure].includes('reach'))
    throw new InputError(
      `give ${named('reach')}, the worst move to allow for, or a history from which to propose it`,
    );
  const proposal = history && proposeSettings(history, chosen);
  const settings = { title: slug, ...proposal?.settings, ...chosen };
  const benchmark = nested(settings.benchmark, settings.series ?? ['value'], settings.quantiles);
  return {
    request: conform(projectRequestSchema, { ...settings, benchmark, slug, kind: 'forward' }),
    reasons: [...(copied?.reasons ?? []), ...(proposal?.reasons ?? [])],
    circumstances: proposal?.circumstances,
    reading: read?.reading,
    notices: [...(read?.notices ?? []), ...reachNotices(chosen)],
  };
}
