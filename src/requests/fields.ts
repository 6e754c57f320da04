import Papa from 'papaparse';
import { z } from 'zod';
import { InputError } from '../errors.ts';

type JsonSchema = z.core.JSONSchema.JSONSchema;

/** One field of a flat options schema, as a query string, a command line or a form needs it. */
export interface Field {
  name: string;
  /** The JSON types that it may have, and those of its items if it may be an array. */
  types: string[];
  itemTypes: string[];
  choices: string[];
  namesColumns: boolean;
  description: string;
  default?: unknown;
  required: boolean;
}

function alternatives(schema: unknown): JsonSchema[] {
  if (typeof schema !== 'object' || schema === null) return [];
  const { anyOf } = schema as JsonSchema;
  return anyOf ? anyOf.flatMap(alternatives) : [schema as JsonSchema];
}

const typesOf = (schemas: JsonSchema[]): string[] => schemas.flatMap((each) => each.type ?? []);

const known = new WeakMap<z.ZodObject, Field[]>();

export function fieldsOf(schema: z.ZodObject): Field[] {
  let fields = known.get(schema);
  if (!fields) {
    const json = z.toJSONSchema(z.object(schema.shape), { io: 'input', unrepresentable: 'any' });
    fields = Object.entries(json.properties ?? {}).map(([name, property]) => {
      const options = alternatives(property);
      const { description = '', default: fallback } = property as JsonSchema;
      return {
        name,
        types: typesOf(options),
        itemTypes: typesOf(options.flatMap((each) => alternatives(each.items ?? each.prefixItems?.[0]))),
        choices: options.flatMap((each) => each.enum ?? each.const ?? []).map(String),
        namesColumns: JSON.stringify(property).includes('"x-column"'),
        description,
        default: fallback,
        required: json.required?.includes(name) ?? false,
      };
    });
    known.set(schema, fields);
  }
  return fields;
}

const NUMBER = /^-?((0|[1-9]\d*)(\.\d+)?|\.\d+)(e[+-]?\d+)?$/i;

/** Text that does not fit stays text, so the schema refuses it in its own words. */
export function scalarFromText(text: string, types: string[]): unknown {
  if (types.includes('boolean') && ['true', 'false', ''].includes(text)) return text !== 'false';
  if (types.includes('number') && NUMBER.test(text)) return Number(text);
  if (types.includes('integer') && /^-?(0|[1-9]\d*)$/.test(text) && Number.isSafeInteger(+text)) return +text;
  return text;
}

/** A list is given by repeating the field, or as one CSV row, where quotes protect a comma in a name. */
export function valueFromText(field: Field, texts: string[]): unknown {
  const last = texts[texts.length - 1];
  if (!field.types.includes('array') || (texts.length === 1 && field.choices.includes(last))) {
    return scalarFromText(last, field.types);
  }
  return texts
    .flatMap((text) => Papa.parse<string[]>(text, { delimiter: ',' }).data.flat())
    .map((item) => scalarFromText(item, field.itemTypes));
}

/** A misspelt name is refused: ignoring it would answer another question than the one asked. */
export function valuesFromText(
  schema: z.ZodObject,
  texts: Record<string, string[]>,
): Record<string, unknown> {
  const fields = fieldsOf(schema);
  const values = Object.entries(texts).map(([name, given]) => {
    const field = fields.find((each) => each.name === name);
    if (!field) {
      const known = fields.map((each) => each.name).join(', ') || 'none';
      throw new InputError(
        `unknown parameter ${JSON.stringify(name.slice(0, 50))}; this route takes: ${known}`,
      );
    }
    return [name, valueFromText(field, given)];
  });
  return Object.fromEntries(values);
}

/** The inverse of valueFromText, for a whole set of options. */
export function toQueryString(options: object): string {
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(options)) {
    if (value !== undefined) query.set(name, Array.isArray(value) ? Papa.unparse([value]) : String(value));
  }
  return query.size > 0 ? `?${query}` : '';
}
