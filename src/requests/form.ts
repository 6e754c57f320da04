import { z } from 'zod';
import { InputError } from '../errors.ts';
import { conform, parseJson } from '../ledger/json.ts';
import { valuesFromText } from './fields.ts';

export interface Form {
  /** Fields left empty are left out. */
  texts: Record<string, string[]>;
  file?: { bytes: Uint8Array; fileName: string };
}

/** Reads a multipart or URL-encoded form that holds at most one file. */
export async function readForm(bytes: Uint8Array, contentType: string): Promise<Form> {
  const parts = await new Response(bytes as Uint8Array<ArrayBuffer>, {
    headers: { 'content-type': contentType },
  })
    .formData()
    .catch(() => {
      throw new InputError('the body is not a well-formed form');
    });
  const form: Form = { texts: Object.create(null) };
  for (const [name, value] of parts) {
    if (typeof value === 'string') {
      if (value !== '') form.texts[name] = [...(form.texts[name] ?? []), value];
    } else if (value.size > 0 || value.name !== '') {
      if (form.file) throw new InputError('the form holds more than one file');
      form.file = { bytes: new Uint8Array(await value.arrayBuffer()), fileName: value.name };
    }
  }
  return form;
}

/** For the API's description. The reader goes by a file's content, whatever its sender calls it. */
export const TABLE_TYPES: string[] = [
  'text/csv',
  'application/x-npy',
  'application/vnd.apache.parquet',
  'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
  'application/gzip',
];

export interface RawRequest {
  bytes: Uint8Array;
  contentType?: string;
  query: Record<string, string[]>;
}

export interface FieldsAndFile {
  fields: Record<string, unknown>;
  file?: { bytes: Uint8Array; fileName?: string; mediaType?: string };
}

/** Takes a JSON object; a multipart form with a file; or the file itself, with the fields in the query. */
export async function readFieldsAndFile(
  { bytes, contentType = '', query }: RawRequest,
  schema: z.ZodObject,
): Promise<FieldsAndFile> {
  const fromQuery = valuesFromText(schema, query);
  const fieldsIn = (json: Uint8Array, what: string) =>
    conform(z.looseObject({}), parseJson(json, what), what);
  if (/^multipart\/form-data/i.test(contentType)) {
    const {
      texts: { options: [json] = [], ...texts },
      file,
    } = await readForm(bytes, contentType);
    const fromJson =
      json === undefined ? {} : fieldsIn(new TextEncoder().encode(json), 'the field "options"');
    return { fields: { ...fromQuery, ...valuesFromText(schema, texts), ...fromJson }, file };
  }
  const isFile =
    Object.keys(query).length > 0 ||
    (contentType !== '' && !/json|urlencoded|text\/plain/i.test(contentType));
  if (!isFile) return { fields: fieldsIn(bytes, 'the body') };
  return {
    fields: fromQuery,
    file: bytes.length ? { bytes, mediaType: contentType.split(';')[0] } : undefined,
  };
}
