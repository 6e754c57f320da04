import Papa from 'papaparse';
import type { z } from 'zod';
import { parseFields } from '../http/call.ts';
import { type Field, fieldsOf } from '../requests/fields.ts';
import type { Texts } from './parts/fields.tsx';

// What people type is looser than a query string: it has stray spaces, percent signs and typographic minus signs.

const NUMBER = /^([-−+]?)(\d+\.?\d*|\.\d+)(?:e([-+]?\d+))?\s*(%?)$/i;

/** A typed number as a query string would have it. A percent sign moves the exponent, since dividing by 100 would round. */
export function plainNumber(text: string): string | undefined {
  const [, sign, digits, exponent = '0', percent] = NUMBER.exec(text.trim()) ?? [];
  const number = Number(`${sign === '−' ? '-' : sign}${digits}e${Number(exponent) - (percent ? 2 : 0)}`);
  return Number.isFinite(number) ? String(number) : undefined;
}

function tidiedText({ types, itemTypes }: Field, text: string): string {
  const item = (each: string, kinds: string[]) =>
    (kinds.includes('number') && plainNumber(each)) || each.trim();
  if (!types.includes('array')) return text.trim() === '' ? text : item(text, types);
  const items = Papa.parse<string[]>(text.replace(/,\s+"/g, ',"'), { delimiter: ',' }).data.flat();
  return Papa.unparse([items.map((each) => item(each, itemTypes)).filter((each) => each !== '')]);
}

/** The texts of a schema's fields, tidied. Those of a form's other fields are left out. */
export function tidied(schema: z.ZodObject, texts: Texts): Texts {
  const given = fieldsOf(schema).filter(({ name }) => texts[name]?.length > 0);
  return Object.fromEntries(
    given.map((field) => [field.name, texts[field.name].map((text) => tidiedText(field, text))]),
  );
}

export function typedFields<Schema extends z.ZodObject>(schema: Schema, texts: Texts): z.output<Schema> {
  return parseFields(schema, tidied(schema, texts));
}
