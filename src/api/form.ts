import { InputError } from '../stats/errors.ts';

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
