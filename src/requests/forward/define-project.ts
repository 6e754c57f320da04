import type { z } from 'zod';
import type { projectRequestSchema } from '../../api/forward/projects.ts';
import { InputError } from '../../errors.ts';
import { LATEST_FORMAT, requireFeature } from '../../ledger/formats.ts';
import {
  checkCellCount,
  checkDefinition,
  type Definition,
  SETTINGS_OF,
} from '../../ledger/forward/definition.ts';
import { randomSeed } from '../random-seed.ts';

type Request = z.output<typeof projectRequestSchema>;

function benchmarkOf({ benchmark, series, quantiles }: Request): Definition['benchmark'] {
  if (typeof benchmark !== 'number') return benchmark;
  if (quantiles && quantiles.length > 1)
    throw new InputError(
      'benchmark: one number cannot stand for several quantiles; give each series a list with a number for each quantile, or use "sent"',
    );
  return quantiles ? series.map(() => [benchmark]) : series.map(() => benchmark);
}

function planOf({ length, B, rng, seed }: Request): Pick<Definition, 'B' | 'rng' | 'seed'> {
  if (!length) return { B, rng, seed };
  const generator = rng ?? 'seedrandom';
  return { B: B ?? 1000, rng: generator, seed: seed ?? randomSeed(generator) };
}

/** Resolves a request's defaults. `from` is left to the service, which can read the search. */
export function defineProject(request: Request): Definition {
  const { visibility: _v, contact: _c, from: _f, ledgerFormat = LATEST_FORMAT, ...fixed } = request;
  const { series, seats, teamSeats = seats, measure } = request;
  requireFeature({ ledgerFormat }, 'kind', 'a forward test');
  checkCellCount(request);
  const settings = SETTINGS_OF[measure];
  const scale = request.scale ?? (settings.includes('scale') ? 1 : undefined);
  const definition = {
    ...fixed,
    ledgerFormat,
    benchmark: benchmarkOf(request),
    scale: typeof scale === 'number' ? series.map(() => scale) : scale,
    cost: request.cost ?? (settings.includes('cost') ? 0 : undefined),
    teamSeats,
    ...planOf(request),
  };
  checkDefinition(definition);
  return definition;
}
