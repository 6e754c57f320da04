import { z } from 'zod';
import { numbersSchema } from '../../../api/common.ts';
import { InputError } from '../../../errors.ts';
import { type Blob, blobOf } from '../../../ledger/blob.ts';
import { canonicalBytes, conform, parseJson } from '../../../ledger/json.ts';
import type { EntryOf } from '../../../ledger/search/entries.ts';
import type { ProjectData } from '../../../ledger/search/project-data.ts';
import type { Table } from '../../../tables/table.ts';
import type { AnyResult } from '../../registry.ts';

export type TestData = Pick<Table, 'columns' | 'periods'>;

/** The fields of a test's entry that the run itself gives. */
export type TestRecord = Pick<EntryOf<'test'>, 'data' | 'options' | 'result' | 'pValue' | 'conclusion'>;

const storedDataSchema = z.strictObject({
  columns: z.array(z.strictObject({ name: z.string(), values: numbersSchema })),
  periods: z.array(z.string()).optional(),
});

export function packTestData({ columns, periods }: TestData): Blob {
  const plain = columns.map(({ name, values }) => ({
    name,
    values: Array.from(values, (x) => (Number.isNaN(x) ? null : x)),
  }));
  return blobOf(canonicalBytes({ columns: plain, periods }));
}

export function unpackTestData(bytes: Uint8Array): TestData {
  const { columns, periods } = conform(storedDataSchema, parseJson(bytes, "the test's data"));
  return {
    periods,
    columns: columns.map(({ name, values }) => ({
      name,
      values: Float64Array.from(values, (x) => x ?? Number.NaN),
    })),
  };
}

export function recordRun(data: TestData, result: AnyResult): { record: TestRecord; blobs: Blob[] } {
  const texts = [
    ...data.columns.map(({ name }) => name),
    ...(data.periods ?? []),
    ...Object.values(result.options).flat(),
  ];
  if (texts.some((text) => typeof text === 'string' && /\p{Cs}/u.test(text))) {
    throw new InputError('a column name, period or option holds broken Unicode, which cannot be recorded');
  }
  const blobs = [packTestData(data), blobOf(canonicalBytes(result))];
  const { pValue = null, conclusion } = result;
  const options = JSON.parse(JSON.stringify(result.options));
  return { record: { data: blobs[0].sha256, options, result: blobs[1].sha256, pValue, conclusion }, blobs };
}

/** A project's target, benchmark and one model, over the search periods, as the columns and options of the forecast form. */
export function storedForecasts(
  { study, periods }: ProjectData,
  model: { name: string; values: Float64Array },
): { data: TestData; columns: Record<'actual' | 'benchmark' | 'candidate', string> } {
  const candidate = ['target', 'benchmark'].includes(model.name) ? `model ${model.name}` : model.name;
  const columns = [
    { name: 'target', values: study.target ?? new Float64Array() },
    { name: 'benchmark', values: study.benchmark },
    { name: candidate, values: model.values },
  ];
  return {
    data: { columns, periods: periods?.slice(0, study.benchmark.length) },
    columns: { actual: 'target', benchmark: 'benchmark', candidate },
  };
}
