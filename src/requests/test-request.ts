import { z } from 'zod';
import { takesAllModels, takesTwoForecasts } from '../analysis/stored-inputs.ts';
import { targetFor } from '../analysis/study-columns.ts';
import {
  bySchema,
  inlineDataSchema,
  type StoredModel,
  storedModelSchema,
  storedModelsSchema,
} from '../api/tests.ts';
import { conform } from '../ledger/json.ts';
import type { Declaration } from '../stats/testing/declaration.ts';
import type { FormatHints } from '../tables/formats/sniff.ts';
import { type ReadOptions, readOptionsSchema, type TableOptions } from '../tables/options.ts';
import type { Source } from '../tables/source.ts';
import { type RawRequest, readFieldsAndFile } from './form.ts';

/** How to read a file, less the options that the test has itself or settles by naming its columns. */
export function readOptionsFor(test: Declaration): z.ZodObject {
  const kept = Object.entries(readOptionsSchema.shape).filter(
    ([name]) => !(name in test.options.shape) && (name !== 'columns' || test.readsEveryColumn),
  );
  return z.object(Object.fromEntries(kept));
}

/** The fields that name what a project has stored, in place of data. */
export function storedFieldsFor(test: Declaration): z.ZodObject {
  if (takesTwoForecasts(test)) return storedModelSchema;
  return takesAllModels(test) ? storedModelsSchema : z.object({});
}

/** A test's options as a request may give them: a project supplies `input` for its stored models. */
export function requestOptionsFor(test: Declaration): z.ZodObject {
  return takesAllModels(test) ? test.options.partial({ input: true }) : test.options;
}

/** Every flat field that a request for this test may have. */
export function fieldsFor(test: Declaration): z.ZodObject {
  return z.object({
    ...requestOptionsFor(test).shape,
    ...readOptionsFor(test).shape,
    ...bySchema.shape,
    ...storedFieldsFor(test).shape,
  });
}

export interface TestRequest {
  /** The test's own, not yet checked. */
  options: Record<string, unknown>;
  read: ReadOptions;
  stored: StoredModel;
  by?: string;
  source?:
    | z.infer<typeof inlineDataSchema>
    | ({ bytes: Uint8Array | Source } & FormatHints & Pick<TableOptions, 'onRows' | 'allocate'>);
}

export function givenIn({ options, read, by }: TestRequest): object {
  return { ...options, ...read, by };
}

/** The forms that are given forecasts or losses have no target. */
export function withPriceAsTarget(
  test: Declaration,
  options: Record<string, unknown>,
  price?: string,
): Record<string, unknown> {
  const isGiven = ['target', 'actual', 'benchmarkLoss'].some((name) => options[name] !== undefined);
  const target = isGiven || !('target' in test.options.shape) ? undefined : targetFor(options, price);
  return target === undefined ? options : { ...options, target };
}

/** Sorts a request's fields by whom they are for. Unknown ones go to the test, which refuses them. */
export function sortFields(test: Declaration, fields: Record<string, unknown>): TestRequest {
  const { data, periods, ...rest } = fields;
  const take = (schema: z.ZodObject) => {
    const taken = Object.keys(schema.shape)
      .filter((name) => name in rest)
      .map((name) => [name, rest[name]] as const);
    for (const [name] of taken) delete rest[name];
    return conform(schema, Object.fromEntries(taken));
  };
  const read: ReadOptions = take(readOptionsFor(test));
  return {
    read,
    ...take(bySchema),
    stored: take(storedFieldsFor(test)),
    options: withPriceAsTarget(test, rest, read.price),
    source: data === undefined ? undefined : conform(inlineDataSchema, { data, periods }),
  };
}

export async function parseTestRequest(test: Declaration, raw: RawRequest): Promise<TestRequest> {
  const { fields, file } = await readFieldsAndFile(raw, fieldsFor(test));
  const request = sortFields(test, fields);
  return { ...request, source: file ?? request.source };
}
