import type { Child } from 'hono/jsx';
import { Table } from '../parts/blocks.tsx';
import type { Html } from '../parts/layout.tsx';

interface Schema {
  $ref?: string;
  type?: string | string[];
  enum?: unknown[];
  items?: Schema;
  anyOf?: Schema[];
  allOf?: Schema[];
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  required?: string[];
  description?: string;
  default?: unknown;
}
type Content = { content?: Record<string, { schema?: Schema }> };
interface Operation {
  summary: string;
  description: string;
  parameters?: { name: string; in: string; required?: boolean; schema: Schema }[];
  requestBody?: Content;
  responses: Record<string, Content>;
}
export interface ApiDocument {
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, Schema> };
}
type Row = { name: string; schema: Schema; required?: boolean };

function typeOf(schema: Schema): Child {
  const name = schema.$ref?.split('/').pop();
  if (name) return <a href={`#${name}`}>{name}</a>;
  const parts = schema.anyOf ?? schema.allOf;
  if (parts)
    return parts.map((part, k) => (
      <>
        {k > 0 && (schema.anyOf ? ' or ' : ' and ')}
        {typeOf(part)}
      </>
    ));
  if (schema.enum) return schema.enum.map(String).join(', ');
  return schema.items ? <>list of {typeOf(schema.items)}</> : [schema.type ?? 'any'].flat().join(' or ');
}

/** Nested fields follow their parent, under a dotted name. */
function rowsOf(schema: Schema, prefix = ''): Row[] {
  if (schema.items) return rowsOf(schema.items, `${prefix.slice(0, -1)}[].`);
  if (typeof schema.additionalProperties === 'object')
    return rowsOf(schema.additionalProperties, `${prefix}*.`);
  const own = Object.entries(schema.properties ?? {}).flatMap(([name, field]) => [
    { name: prefix + name, schema: field, required: schema.required?.includes(name) },
    ...rowsOf(field, `${prefix}${name}.`),
  ]);
  return [...own, ...(schema.allOf ?? []).flatMap((part) => rowsOf(part, prefix))];
}

function FieldTable({ label, rows }: { label: string; rows: Row[] }): Html {
  if (rows.length === 0) return <span />;
  const meaning = ({ description, default: fallback }: Schema) =>
    [description, fallback !== undefined && `Default ${JSON.stringify(fallback)}`].filter(Boolean).join('. ');
  return (
    <Table
      label={label}
      items={rows}
      columns={[
        {
          head: label,
          class: 'wordy',
          cell: (row) => (
            <>
              <code>{row.name}</code>
              {row.required && ' *'}
            </>
          ),
        },
        {
          head: 'Type and meaning',
          cell: (row) => (
            <>
              {typeOf(row.schema)}
              <small>{meaning(row.schema)}</small>
            </>
          ),
        },
      ]}
    />
  );
}

function Body({ label, content = {} }: { label: string } & Content): Html {
  const { 'application/json': json, ...others } = content;
  const types = Object.keys(others).join(', ');
  return (
    <>
      <p class="small">
        <b>{label}:</b>{' '}
        {json?.schema && (
          <>
            JSON, {typeOf(json.schema)}
            {types && '; or '}
          </>
        )}
        {types}
      </p>
      <FieldTable label="Field" rows={json?.schema ? rowsOf(json.schema) : []} />
    </>
  );
}

export function ApiReference({ document }: { document: ApiDocument }): Html {
  const operations = Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ path, method, ...operation })),
  );
  return (
    <>
      <h1>API reference</h1>
      <p>
        Send a token as <code>Authorization: Bearer TOKEN</code>. Every write takes an{' '}
        <code>Idempotency-Key</code>, and every error is a <a href="#Problem">Problem</a>. A star marks a
        required field. The same, for programs: <a href="/openapi.json">openapi.json</a>.
      </p>
      <h2>Routes</h2>
      {operations.map(({ path, method, summary, description, parameters = [], requestBody, responses }) => {
        const [[status, reply]] = Object.entries(responses);
        const inQuery = parameters.filter((parameter) => parameter.in === 'query');
        return (
          <details class="operation">
            <summary>
              <code>
                <b>{method.toUpperCase()}</b> {path}
              </code>{' '}
              <span class="small muted">{summary}</span>
            </summary>
            <p class="small">{description}</p>
            {requestBody && inQuery.length > 25 ? (
              <p class="small">With a file as the body, the fields go in the query.</p>
            ) : (
              <FieldTable label="Query" rows={inQuery} />
            )}
            {requestBody && <Body label="Body" {...requestBody} />}
            <Body label={`Reply ${status}`} {...reply} />
          </details>
        );
      })}
      <h2>Objects</h2>
      {Object.entries(document.components.schemas)
        .sort(([a], [b]) => (a < b ? -1 : 1))
        .map(([name, schema]) => (
          <details class="operation">
            <summary>
              <code>{name}</code>
            </summary>
            <div id={name}>
              {schema.allOf && <p class="small">{typeOf(schema)}</p>}
              <FieldTable label="Field" rows={rowsOf(schema)} />
            </div>
          </details>
        ))}
    </>
  );
}
