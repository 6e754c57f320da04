/** Requests whose body is a table file, raw or in a multipart form. */
import type { z } from 'zod';
import { correctionFileSchema, predictionFileSchema } from '../../api/forward/files.ts';
import { advised, InputError } from '../../errors.ts';
import { conform } from '../../ledger/json.ts';
import { LIMITS } from '../../ledger/limits.ts';
import { optionsOf } from '../../notices.ts';
import type { ForwardStudy } from '../../stats/forward/study.ts';
import type { FileOptions } from '../../tables/read.ts';
import { valuesFromText } from '../fields.ts';
import { type RawRequest, readFieldsAndFile } from '../form.ts';
import { type OutcomeTable, readOutcomeFile } from './outcome-file.ts';
import { type PredictionTable, readPredictionFile } from './prediction-file.ts';

type TableRequest = RawRequest & { mediaType?: string };

async function readWith<Schema extends z.ZodObject, Read>(
  raw: TableRequest,
  schema: Schema,
  read: (bytes: Uint8Array, options: z.output<Schema> & FileOptions) => Promise<Read>,
): Promise<Read> {
  const { fields, file } = /^multipart\/form-data/i.test(raw.contentType ?? '')
    ? await readFieldsAndFile(raw, schema)
    : { fields: valuesFromText(schema, raw.query), file: { bytes: raw.bytes, mediaType: raw.mediaType } };
  if (!file) throw new InputError('the form holds no file');
  const { bytes, ...hints } = file;
  const given = conform(schema.strict(), fields) as z.output<Schema>;
  return advised({ accepts: optionsOf(schema), given }, () =>
    read(bytes, { ...given, ...hints, maxBytes: LIMITS.bodyBytes }),
  );
}

/** `entrants` are the names under which the sender's team may predict. */
export function readPredictionTable(
  raw: TableRequest,
  study: ForwardStudy,
  entrants: readonly string[],
): Promise<PredictionTable> {
  return readWith(raw, predictionFileSchema, (bytes, options) =>
    readPredictionFile(bytes, { study, entrants }, options),
  );
}

const outcomeRequestSchema = correctionFileSchema.partial({ reason: true });

/** Serves corrections too, so whether there must be a `reason` is for the caller to say. */
export function readOutcomeTable(
  raw: TableRequest,
  study: ForwardStudy,
): Promise<OutcomeTable & { reason?: string }> {
  return readWith(raw, outcomeRequestSchema, async (bytes, { reason, ...options }) => ({
    ...(await readOutcomeFile(bytes, study, options)),
    ...(reason !== undefined && { reason }),
  }));
}
