import type { Project } from '../../src/api/search/projects.ts';
import { InputError, VerificationError } from '../../src/errors.ts';
import { bytesOf, digestOf } from '../../src/ledger/blob.ts';
import { requireKnownFormat } from '../../src/ledger/formats.ts';
import { LIMITS } from '../../src/ledger/limits.ts';
import { searchPart } from '../../src/ledger/search/definition.ts';
import { checkReduction, type Reduction } from '../../src/ledger/search/panel.ts';
import { studyOf } from '../../src/ledger/search/project-data.ts';
import {
  type Batch,
  type Destination,
  type Model,
  maxModelsPerBatch,
  modelChecker,
  type Rows,
} from '../../src/ledger/search/series/batch.ts';
import { memoryPerSeries } from '../../src/ledger/search/series/series-bytes.ts';
import { type Audience, optionsOf } from '../../src/notices.ts';
import type { ScorerFactory } from '../../src/stats/snooping/scoring/scorer.ts';
import type { StudyColumn } from '../../src/stats/snooping/study/inputs.ts';
import type { Adjustments } from '../../src/tables/adjustments.ts';
import { adjustmentsSchema } from '../../src/tables/adjustments.ts';
import { type ReadOptions, readOptionsSchema } from '../../src/tables/options.ts';
import { canonicalPeriods } from '../../src/tables/periods.ts';

/** A list, a generator or a stream of models, or an object from names to series. */
export type Models = Iterable<Model> | AsyncIterable<Model> | Record<string, ArrayLike<number>>;

export interface BatchOptions extends Adjustments {
  /** The periods of the rows. Where the project has periods too, rows are matched by them. */
  periods?: readonly (string | number)[];
  /** The most models in one contribution; by default, what fits in 64 MB. */
  batchSize?: number;
  /** How the series were reduced, which a project that was made from a panel needs. `readModels` gives it. */
  reduction?: Reduction;
}

/** Where a file's rows stand, for messages. */
export type Placed = Pick<Rows, 'place'>;

/** Whoever hands over models. Only a file's rows have a `place`, and only a file can be read in another way. */
export function senderOf(options: BatchOptions & Placed & { read?: ReadOptions }): Audience {
  const accepts = optionsOf(adjustmentsSchema, options.place && readOptionsSchema);
  return { accepts, given: { ...options, ...options.read } };
}

/** The command line passes a scorer that uses every core. */
export interface Scoring {
  scorer?: ScorerFactory;
}

/** Where batches end decides their idempotency keys, so changing this would stop old submissions from resuming. */
const BATCH_BYTES = 64 * 2 ** 20;
/** Leaves room in a body for the longest names. */
const MOST_BYTES = LIMITS.bodyBytes - LIMITS.modelsPerContribution * (3 * LIMITS.nameLength + 8);

export function batchCapacity(layout: Destination['layout'], batchSize?: number): number {
  if (batchSize !== undefined && !(Number.isInteger(batchSize) && batchSize >= 1)) {
    throw new InputError(`batchSize: must be a whole number of models, not ${batchSize}`);
  }
  const fitting = Math.floor((batchSize ? MOST_BYTES : BATCH_BYTES) / memoryPerSeries(layout));
  return Math.min(batchSize ?? Infinity, fitting, maxModelsPerBatch(layout.B));
}

export function asIterable(models: Models): Iterable<Model> | AsyncIterable<Model> {
  if (Symbol.iterator in models || Symbol.asyncIterator in models) return models as Iterable<Model>;
  return Object.entries(models).map(([name, values]) => ({ name, values }));
}

/** Checks models, puts their rows in the project's order, and groups them. Each series is copied as it arrives. */
async function* inBatches(
  models: Iterable<Model> | AsyncIterable<Model>,
  { destination, rows, capacity }: { destination: Destination; rows: Rows; capacity: number },
): AsyncGenerator<Batch> {
  // A list can be checked whole, so that a bad last model stops the first batch too.
  if (Array.isArray(models) && models.length > capacity) models.forEach(modelChecker(destination, rows));
  const check = modelChecker(destination, rows);
  let batch: Batch = [];
  let empty = true;
  for await (const model of models) {
    empty = false;
    batch.push(check(model));
    if (batch.length < capacity) continue;
    yield batch;
    batch = [];
  }
  if (empty) throw new InputError('there are no models: send at least one');
  if (batch.length > 0) yield batch;
}

const destinations = new WeakMap<Project, Destination>();

/** The project's data, once it is known to have the digests that the project records. */
export function destinationOf(project: Project): Destination {
  requireKnownFormat(project.ledgerFormat, 'the project');
  const column = (name: StudyColumn) => {
    const values = project[name] && Float64Array.from(project[name].slice(0, searchPart(project).n));
    if ((values && digestOf(bytesOf(values))) !== project.data[name]) {
      throw new VerificationError(`the project's ${name} does not have the digest that the project records`);
    }
    return values;
  };
  const destination = destinations.get(project) ?? {
    layout: project,
    study: studyOf(project, column),
    periods: project.periods,
  };
  destinations.set(project, destination);
  return destination;
}

export function rowsFor(options: BatchOptions & Placed, project: Project): Rows {
  const { periods, place, levels, shift, warmUp, gaps } = options;
  const given = periods && canonicalPeriods(periods, {}, project.periods);
  return { given, place, levels, shift, warmUp, gaps };
}

export function batchesFor(
  project: Project,
  models: Models,
  options: BatchOptions & Placed,
): { batches: AsyncGenerator<Batch>; total?: number } {
  checkReduction(project, options.reduction);
  const source = asIterable(models);
  const capacity = batchCapacity(project, options.batchSize);
  const batches = inBatches(source, {
    destination: destinationOf(project),
    rows: rowsFor(options, project),
    capacity,
  });
  return { batches, total: Array.isArray(source) ? source.length : undefined };
}
