import { OpenAPIHono, type RouteConfig } from '@hono/zod-openapi';
import { z } from 'zod';
import { problemSchema } from '../api/common.ts';
import { slugSchema } from '../ledger/text.ts';
import type { Access, RouteSpec } from './route.ts';

const WHO: Record<Access, string> = {
  probe: 'Needs no token.',
  anyone: 'Needs no token.',
  token: 'Needs a token.',
  tests: 'Needs a token, unless the operator has opened the tests.',
  team: "Needs a team's token.",
  admin: 'Needs the admin token.',
  reader: "Needs no token for a public project, and a member's for a private one.",
  contributor: 'Needs the role contributor or owner.',
  owner: 'Needs the role owner.',
};

const idempotencySchema = z.object({
  'Idempotency-Key': z
    .string()
    .min(1)
    .max(255)
    .optional()
    .describe('The same key and request give the first reply again'),
});

function contentOf(form: z.ZodType | string) {
  if (typeof form !== 'string') return { 'application/json': { schema: form } };
  const [mediaType] = form.split(';');
  // JSON that is sent as it stands, such as an entry's signed bytes, is still an object to whoever parses it.
  if (mediaType === 'application/json') return { [mediaType]: { schema: { type: 'object' } as const } };
  const format = mediaType.startsWith('text/') ? undefined : 'binary';
  return { [mediaType]: { schema: { type: 'string', format } as const } };
}

function operationOf(spec: RouteSpec): RouteConfig {
  const { method, path, operationId, summary, access, upload } = spec;
  const forms = upload ?? (spec.body ? [spec.body] : []);
  const file = z.string().meta({ format: 'binary' });
  const multipart = spec.form && { 'multipart/form-data': { schema: spec.form.extend({ file }) } };
  const tokenOptional = ['probe', 'anyone', 'tests', 'reader'].includes(access);
  return {
    method,
    path,
    operationId,
    summary,
    description: WHO[access],
    security: tokenOptional ? [{}, { token: [] }] : [{ token: [] }],
    request: {
      params: z.object({ ...(path.includes('{slug}') && { slug: slugSchema }), ...spec.params?.shape }),
      query: spec.rawQuery ? spec.form && z.object(spec.form.shape).partial() : spec.query,
      headers: method === 'get' ? undefined : idempotencySchema,
      body: forms.length
        ? { required: true, content: Object.assign({}, ...forms.map(contentOf), multipart) }
        : undefined,
    },
    responses: {
      [spec.status ?? 200]: { description: 'Success', content: contentOf(spec.reply) },
      ...(spec.unchanged && {
        200: { description: 'Nothing new to write', content: contentOf(spec.unchanged) },
      }),
      default: {
        description: 'A refusal or failure',
        content: { 'application/problem+json': { schema: problemSchema } },
      },
    },
  };
}

export function openApiDocument(
  specs: readonly RouteSpec[],
): ReturnType<OpenAPIHono['getOpenAPI31Document']> {
  const app = new OpenAPIHono();
  app.openAPIRegistry.registerComponent('securitySchemes', 'token', { type: 'http', scheme: 'bearer' });
  for (const spec of specs) app.openAPIRegistry.registerPath(operationOf(spec));
  return app.getOpenAPI31Document({
    openapi: '3.1.0',
    info: {
      title: 'reality-ledger',
      version: '1',
      description: 'One data-snooping-adjusted p-value for everything anyone tried on a shared data set.',
    },
  });
}
