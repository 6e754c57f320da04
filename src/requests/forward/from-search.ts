/** The settings that a forward test takes over from the search that it follows. */
import { z } from 'zod';
import type { ForwardProjectRequest } from '../../api/forward/projects.ts';
import { InputError } from '../../errors.ts';
import { descriptionShape } from '../../ledger/settings.ts';
import { notice, remedy } from '../../notices.ts';
import { FORWARD_MEASURES, type ForwardMeasure } from '../../stats/forward/study.ts';
import { quote } from '../../wording.ts';
import type { History } from './history.ts';

/** As much of a search's project as matters here. */
export interface Search {
  slug: string;
  input: string;
  measures: readonly string[];
  visibility: 'public' | 'private';
  benchmark: readonly number[];
  target?: readonly number[];
  riskFree?: readonly number[];
  periods?: readonly string[];
  cost?: number;
  quantile?: number;
}

export interface Copied {
  settings: Pick<ForwardProjectRequest, 'input' | 'measure' | 'benchmark'> & Partial<ForwardProjectRequest>;
  /** The search's target, from which `scale` and `reach` can be proposed. */
  history: History;
  /** What was copied, as sentences. */
  reasons: string[];
}

/** The others describe the search itself, or its sample. */
const lastingSchema = z
  .object(descriptionShape)
  .pick({ initiators: true, dataSetName: true, dataSetDescription: true });
const benchmarkWordsSchema = z
  .object(descriptionShape)
  .pick({ benchmarkName: true, benchmarkSpecification: true, benchmarkEstimationMethod: true });

function benchmarkOf({ benchmark, target = [] }: Search, measure: ForwardMeasure): number | 'last' | 'sent' {
  if (benchmark.every((x) => x === benchmark[0])) return benchmark[0];
  const isLast = benchmark.every((x, t) => t === 0 || x === target[t - 1]);
  return isLast && (measure === 'mse' || measure === 'mae') ? 'last' : 'sent';
}

/** What has been `chosen` stands, and settles a measure that a forward test lacks. */
export function settingsFromSearch(
  search: Search,
  chosen: Partial<Pick<ForwardProjectRequest, 'measure' | 'benchmark'>> = {},
): Copied {
  const { slug, measures, target, cost, quantile } = search;
  if (!target) {
    throw new InputError(
      notice(
        'cannot-follow',
        `The search ${quote(slug)} holds each model's ${search.input}, which cannot be known in advance. A forward test follows a search of forecasts, positions or weights.`,
      ),
    );
  }
  const input = search.input === 'forecast' ? 'forecast' : 'weight';
  const measure =
    chosen.measure ?? measures.flatMap((name) => FORWARD_MEASURES.filter((each) => each === name))[0];
  if (measure === undefined) {
    const other =
      input === 'weight'
        ? remedy('measure', 'tests the mean log return instead', 'mean')
        : remedy('measure', 'chooses another');
    throw new InputError(
      notice(
        'cannot-follow',
        `The search ${quote(slug)} is measured by ${measures.join(' and ')}, which a forward test cannot bet on.`,
        other,
      ),
    );
  }
  const benchmark = chosen.benchmark ?? benchmarkOf(search, measure);
  const copied = {
    input,
    measure,
    benchmark,
    ...(cost !== undefined && { cost }),
    ...(measure === 'pinball' && quantile !== undefined && { quantiles: [quantile] }),
    visibility: search.visibility,
  } as const;
  const listed = Object.entries(copied).filter(([name]) => chosen[name as keyof typeof chosen] === undefined);
  return {
    settings: {
      ...lastingSchema.parse(search),
      ...(chosen.benchmark === undefined && benchmarkWordsSchema.parse(search)),
      ...copied,
      from: slug,
    },
    history: {
      columns: [{ name: 'value', values: Float64Array.from(target) }],
      periods: search.periods?.slice(0, target.length),
      riskFree: search.riskFree,
    },
    reasons: [
      `From the search ${slug}: ${listed.map((pair) => pair.join(' ')).join(', ')}.`,
      ...(benchmark === 'sent' && chosen.benchmark === undefined
        ? [
            "The search's benchmark varies, so an owner must send it for each round, as the entrant benchmark.",
          ]
        : []),
    ],
  };
}
