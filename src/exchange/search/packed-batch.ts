import { z } from 'zod';
import { adaptivityField, saltsShape } from '../../api/search/contributions.ts';
import { InputError } from '../../errors.ts';
import { bytesOf } from '../../ledger/blob.ts';
import { ledgerFormatSchema, requireSameFormat, statedFormat } from '../../ledger/formats.ts';
import { canonicalJson, conform, parseJson } from '../../ledger/json.ts';
import { reductionField } from '../../ledger/search/panel.ts';
import type { Batch, UncheckedModel } from '../../ledger/search/series/batch.ts';
import { seriesOf } from '../../ledger/search/series/batch.ts';
import {
  bytesPerSeries,
  type Layout,
  packSeries,
  unpackSeries,
} from '../../ledger/search/series/series-bytes.ts';
import { proseSchema } from '../../ledger/text.ts';
import { concat, utf8 } from '../../log/bytes.ts';

/**
 * The SDK's upload: a header's length as a little-endian uint32, the header as JSON, then the series as
 * they are stored, with rows already in the project's order.
 */
export const PACKED_BATCH = 'application/vnd.reality-ledger.batch';

const headerSchema = z.strictObject({
  ledgerFormat: ledgerFormatSchema.optional(),
  names: z.array(z.string()),
  params: z.array(z.unknown()).optional(),
  note: proseSchema.optional(),
  search: adaptivityField,
  reduction: reductionField,
  ...saltsShape,
});
export type PackedHeader = Omit<z.infer<typeof headerSchema>, 'ledgerFormat' | 'names' | 'params'>;

export function packBatch(layout: Layout, batch: Batch, fields: PackedHeader = {}): Uint8Array {
  const json = utf8(
    canonicalJson({
      ...fields,
      ledgerFormat: statedFormat(layout),
      names: batch.map(({ name }) => name),
      params: batch.some(({ params }) => params) ? batch.map(({ params }) => params) : undefined,
    }),
  );
  // Trailing spaces align the doubles, so the server can read them in place.
  const padding = utf8(' '.repeat((8 - ((4 + json.length) % 8)) % 8));
  const header = concat([bytesOf(Uint32Array.of(json.length + padding.length)), json, padding]);
  return packSeries(layout, seriesOf(batch), header);
}

/** The values are not checked here. */
export function unpackBatch(layout: Layout, bytes: Uint8Array): PackedHeader & { models: UncheckedModel[] } {
  const start =
    bytes.length < 4 ? Infinity : 4 + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  if (start > bytes.length) throw new InputError('the batch ends inside its header');
  const { ledgerFormat, names, params, ...header } = conform(
    headerSchema,
    parseJson(bytes.subarray(4, start), "the batch's header"),
  );
  requireSameFormat(layout, { ledgerFormat }, 'the batch');
  if (params && params.length !== names.length)
    throw new InputError('params: must have one item for each name');
  const expected = names.length * bytesPerSeries(layout);
  if (bytes.length - start !== expected) {
    throw new InputError(
      `the batch has ${bytes.length - start} bytes of values, but ${names.length} models of n = ${layout.n} need ${expected}`,
    );
  }
  const series = unpackSeries(layout, bytes.subarray(start));
  return { ...header, models: names.map((name, k) => ({ name, values: series[k], params: params?.[k] })) };
}
