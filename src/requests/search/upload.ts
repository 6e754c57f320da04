import { z } from 'zod';
import {
  contributionRequestSchema,
  revealQuerySchema,
  revealRequestSchema,
  type UploadQuery,
  uploadQuerySchema,
} from '../../api/search/contributions.ts';
import { sealedRequestSchema } from '../../api/search/sealed.ts';
import { advised, InputError } from '../../errors.ts';
import { PACKED_BATCH, type PackedHeader, unpackBatch } from '../../exchange/search/packed-batch.ts';
import { conform, parseJson } from '../../ledger/json.ts';
import { LIMITS } from '../../ledger/limits.ts';
import { checkReduction, type Reduction } from '../../ledger/search/panel.ts';
import {
  type Batch,
  checkBatch,
  checkBatchSize,
  type Destination,
} from '../../ledger/search/series/batch.ts';
import { FillCount } from '../../ledger/search/series/filling.ts';
import type { Notice } from '../../notices.ts';
import { canonicalPeriods } from '../../tables/periods.ts';
import type { Reading } from '../../tables/reading.ts';
import { valuesFromText } from '../fields.ts';
import { readForm } from '../form.ts';
import { readFileModels } from './file-models.ts';

/** A request's body, with what its sender said about it. */
export interface Upload {
  bytes: Uint8Array;
  /** With its parameters, which a multipart form needs. */
  contentType?: string;
  mediaType?: string;
  fileName?: string;
  options: UploadQuery & PackedHeader;
}

export interface ReadUpload extends PackedHeader {
  batch: Batch;
  matchedBy: 'period' | 'order';
  reading?: Reading;
  notices?: Notice[];
  /** The options that came with it. */
  given?: object;
}

/** The body as a JSON request, or undefined when it is a table file (which may itself be JSON). */
function asRequest({ bytes, mediaType }: Upload): object | undefined {
  const opensObject = /^\s*\{/.test(new TextDecoder().decode(bytes.subarray(0, 64)));
  if (!opensObject) return undefined;
  try {
    const value = parseJson(bytes, 'the body') as object;
    return 'models' in value ||
      'sealed' in value ||
      Object.keys(value).every((key) => key === 'note' || key === 'search')
      ? value
      : undefined;
  } catch (error) {
    if (mediaType === 'application/json') throw error;
    return undefined;
  }
}

/** The file inside a multipart form, with the form's other fields as its options. */
async function unwrapped(upload: Upload, schema: z.ZodObject): Promise<Upload> {
  if (upload.mediaType !== 'multipart/form-data') return upload;
  const { file, texts } = await readForm(upload.bytes, upload.contentType ?? '');
  if (!file) throw new InputError('the form holds no file');
  return { ...file, options: conform(schema, { ...upload.options, ...valuesFromText(schema, texts) }) };
}

/** Reads and checks a contribution in any of the forms that the API takes. */
export async function readUpload(
  sent: Upload,
  destination: Destination,
  /** A reveal carries salts, and may repeat a name, since its parts were sealed apart. */
  { reveal }: { reveal?: boolean } = {},
): Promise<ReadUpload | z.output<typeof sealedRequestSchema>> {
  const upload = await unwrapped(sent, reveal ? revealQuerySchema : uploadQuerySchema);
  const read = await advised({ given: upload.options }, () => readUnwrapped(upload, destination, reveal));
  if ('sealed' in read) return read;
  const filled = new FillCount().add(read.batch).notices(upload.options);
  return filled.length > 0 ? { ...read, notices: [...(read.notices ?? []), ...filled] } : read;
}

async function readUnwrapped(
  upload: Upload,
  destination: Destination,
  reveal?: boolean,
): ReturnType<typeof readUpload> {
  const { layout, periods: wanted } = destination;
  const { bytes, mediaType, fileName } = upload;
  const { note, search, salts, heldSalts, levels, shift, warmUp, gaps, ...options } = upload.options;
  const said = { note, search, salts, heldSalts, given: upload.options };
  if (bytes.length === 0) throw new InputError('the body is empty: send {"models": […]} or a table file');
  const rows = { levels, shift, warmUp, gaps, mayRepeatNames: reveal };
  // A reveal must open a commitment, which was checked as it was sealed.
  const checkStated = (stated?: Reduction) => reveal || checkReduction(layout, stated);

  if (mediaType === PACKED_BATCH) {
    const { models, ...header } = unpackBatch(layout, bytes);
    checkStated(header.reduction);
    return { ...said, ...header, batch: checkBatch(destination, models, rows), matchedBy: 'order' };
  }

  const json = asRequest(upload);
  if (json && 'sealed' in json) return { note, search, ...conform(sealedRequestSchema, json) };
  const selects = Object.keys(options).some((option) => option !== 'dateOrder');
  if (json && !selects) {
    if ('models' in json && Array.isArray(json.models)) checkBatchSize(json.models.length, layout.B);
    const { models, periods, ...fields } = conform(
      reveal ? revealRequestSchema : contributionRequestSchema,
      json,
    );
    checkStated(fields.reduction);
    const given = periods && canonicalPeriods(periods, options, wanted);
    const batch = checkBatch(destination, models, { ...rows, given });
    return { ...said, ...fields, batch, matchedBy: wanted && given ? 'period' : 'order' };
  }

  const { models, periods, reading, notices, reduction, ...left } = await readFileModels(
    bytes,
    { ...options, ...rows, mediaType, fileName, maxBytes: LIMITS.bodyBytes },
    { ...layout, periods: wanted },
  );
  const batch = checkBatch(destination, models, { ...left, given: periods, mayRepeatNames: reveal });
  const matchedBy = wanted && periods ? 'period' : 'order';
  const beside =
    json && conform(z.object(contributionRequestSchema.pick({ note: true, search: true }).shape), json);
  return { ...said, ...beside, batch, matchedBy, reading, notices, reduction };
}
