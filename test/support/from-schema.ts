import fc from 'fast-check';

const ODD_NUMBERS = [0, -1, 1, 2, 0.5, 8, 24, 100, 2 ** 31 - 1, 2 ** 31, 2 ** 53, 1e-300, 1e300, -1e51];
const ODD_TEXT = [
  '',
  ' ',
  '\u0000',
  '\ud800',
  '__proto__',
  'constructor',
  "';--",
  '%',
  '..',
  'é😀',
  'x'.repeat(5000),
  '2020-01-05',
  '0'.repeat(64),
];

const text = (names) =>
  fc.oneof(
    fc.constantFrom(...names),
    fc.constantFrom(...ODD_TEXT),
    fc.string({ unit: 'binary', maxLength: 6 }),
  );

/** Values that a JSON Schema describes, with awkward ones at its edges and just past them. */
export function fromSchema(schema, context) {
  const { components, names } = context;
  if (schema.$ref) return fromSchema(components.schemas[schema.$ref.split('/').pop()], context);
  const choices =
    schema.anyOf ??
    schema.allOf ??
    (Array.isArray(schema.type) ? schema.type.map((type) => ({ ...schema, type })) : undefined);
  if (choices) return fc.oneof(...choices.map((choice) => fromSchema(choice, context)));
  if (schema.enum) return fc.constantFrom(...schema.enum);
  const bounds = [schema.minimum, schema.default].filter((value) => typeof value === 'number');
  switch (schema.type) {
    case 'integer':
    case 'number':
      return fc.constantFrom(...ODD_NUMBERS, ...bounds);
    case 'string':
      return schema['x-column'] ? fc.constantFrom(...names) : text(names);
    case 'boolean':
      return fc.boolean();
    case 'array':
      return fc.oneof(
        ...[
          { maxLength: 3 },
          ...(schema.items?.type === 'number' ? [{ minLength: 24, maxLength: 24 }] : []),
        ].map((size) => fc.array(fromSchema(schema.items ?? {}, context), size)),
      );
    case 'object':
      return schema.properties
        ? fc.record(
            Object.fromEntries(
              Object.entries(schema.properties).map(([name, field]) => [name, fromSchema(field, context)]),
            ),
            { requiredKeys: schema.required ?? [] },
          )
        : fc.dictionary(text(['mean', ...names]), fromSchema(schema.additionalProperties ?? {}, context), {
            maxKeys: 2,
          });
    default:
      return fc.jsonValue({ maxDepth: 1 });
  }
}
