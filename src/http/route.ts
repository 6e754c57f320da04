import type { Context } from 'hono';
import { z } from 'zod';
import { type AppendReply, CONSISTENCY_HEADER, KNOWN_SIZE_HEADER } from '../api/log.ts';
import { ROLES, type Role } from '../api/teams.ts';
import { advised } from '../errors.ts';
import type { KindName } from '../ledger/kinds.ts';
import { optionsOf } from '../notices.ts';
import type { RawRequest } from '../requests/form.ts';
import {
  admitCaller,
  authenticate,
  type Principal,
  requireAdmin,
  requireTeam,
  requireTestAccess,
  requireToken,
} from '../service/auth/access.ts';
import { type OpenProject, openProject, requireKind } from '../service/auth/open-project.ts';
import type { Ledger } from '../service/ledger.ts';
import { proveConsistency } from '../service/log/proofs.ts';
import type { Reader } from '../service/reads/costs.ts';
import type { ReadProject } from '../service/reads/run-read.ts';
import type { Attempt } from '../service/write/idempotency.ts';
import { addressOf, bearerToken, parseBody, parseFields, readerOf, readWrite } from './call.ts';
import { type Chunks, jsonChunks, streamOf } from './stream.ts';

/** Who may call a route. A role is a role in the project that the path names; a probe is not even rate-limited. */
export type Access = 'probe' | 'anyone' | 'tests' | 'token' | 'team' | 'admin' | Role;

/** One declaration gives a route its checks, its parsing and its OpenAPI entry. */
export interface RouteSpec {
  method: 'get' | 'post' | 'put' | 'delete';
  path: string;
  operationId: string;
  summary: string;
  access: Access;
  /** Path parameters other than `slug`. */
  params?: z.ZodObject;
  query?: z.ZodObject;
  /** A small body: the schema of its JSON, which is parsed here, or its media type. */
  body?: z.ZodType | string;
  /** A large body, which a worker parses: the schema of its JSON form, and the other media types that it may have. */
  upload?: readonly (z.ZodType | string)[];
  /** The fields that may come with a file in a multipart form. */
  form?: z.ZodObject;
  /** Leaves the query to the worker that parses the body. */
  rawQuery?: boolean;
  status?: 200 | 201;
  /** The schema of the reply to a write that finds nothing new to append. It has no `index`, and the status 200. */
  unchanged?: z.ZodType;
  /** A JSON reply whose lists can be long, and which is therefore streamed. */
  bulk?: boolean;
  /** Writes a JSON reply faster than `JSON.stringify` would. */
  spell?(reply: never): Uint8Array;
  /** The kind of project that it serves, if it does not serve all. */
  kind?: KindName;
  /** A JSON reply's schema, or the media type of one that is sent as it stands. */
  reply: z.ZodType | string;
}

type Parsed<Schema> = Schema extends z.ZodType ? z.output<Schema> : undefined;

export interface Call<Spec extends RouteSpec, Project = ReadProject> {
  ledger: Ledger;
  caller: Principal;
  project: Spec['access'] extends Role ? Project : undefined;
  params: Parsed<Spec['params']>;
  query: Parsed<Spec['query']>;
  body: Parsed<Spec['body']>;
  raw: RawRequest & { mediaType?: string };
  attempt?: Attempt;
  reader: Reader;
}

type Reply<Spec extends RouteSpec> = Spec['reply'] extends z.ZodType
  ? z.output<Spec['reply']> | (Spec['unchanged'] extends z.ZodType ? z.output<Spec['unchanged']> : never)
  : string | Uint8Array | Chunks;

type Answer<Spec extends RouteSpec, Project = ReadProject> = (
  call: Call<Spec, Project>,
) => Reply<Spec> | Promise<Reply<Spec>>;

export interface Route {
  spec: RouteSpec;
  handle(c: Context, ledger: Ledger): Promise<Response>;
}

const NO_FIELDS = z.object({});

async function admit(c: Context, ledger: Ledger, access: Access) {
  const caller = await (access === 'probe'
    ? authenticate(ledger)
    : admitCaller(ledger, bearerToken(c), addressOf(c, ledger)));
  if (access === 'tests') requireTestAccess(ledger, caller);
  if (access === 'token') requireToken(caller);
  if (access === 'team') requireTeam(caller);
  if (access === 'admin') requireAdmin(caller);
  const role = ROLES.find((each) => each === access);
  return { caller, project: role && (await openProject(ledger, caller, c.req.param('slug') ?? '', role)) };
}

async function offerConsistency(c: Context, project: OpenProject, { index }: AppendReply): Promise<void> {
  const known = Number(c.req.header(KNOWN_SIZE_HEADER));
  if (!(Number.isInteger(known) && known >= 1 && known <= index)) return;
  // The entry is committed by now, so a failure here must not fail the reply; the client asks for the proof instead.
  const proof = await proveConsistency(project, known, index + 1).catch(() => undefined);
  if (proof) c.header(CONSISTENCY_HEADER, proof.join());
}

function send(c: Context, reply: string | Uint8Array | Chunks, type: string): Response {
  const body =
    typeof reply === 'string' || reply instanceof Uint8Array
      ? (reply as string | Uint8Array<ArrayBuffer>)
      : streamOf(reply);
  return c.body(body, undefined, { 'content-type': type });
}

function routeOf<Spec extends RouteSpec>(spec: Spec, act: Answer<Spec>): Route {
  const bodySchema = typeof spec.body === 'string' ? undefined : spec.body;
  const accepts = optionsOf(spec.query, spec.form, bodySchema);
  async function handle(c: Context, ledger: Ledger): Promise<Response> {
    // Access comes first, so that no other complaint can show that a private project exists.
    const { caller, project } = await admit(c, ledger, spec.access);
    if (project && spec.kind) requireKind(project, spec.kind);
    const inPath = Object.keys(spec.params?.shape ?? {}).map((name) => [name, [c.req.param(name) ?? '']]);
    const params = parseFields(spec.params ?? NO_FIELDS, Object.fromEntries(inPath));
    const query = parseFields(spec.query ?? NO_FIELDS, spec.rawQuery ? {} : c.req.queries());
    const { bytes, attempt } =
      spec.method === 'get'
        ? { bytes: new Uint8Array() }
        : await readWrite(c, caller, spec.upload !== undefined);
    const body = bodySchema && parseBody(bodySchema, bytes);

    const reader = readerOf(c, ledger, caller);
    const contentType = c.req.header('content-type');
    const mediaType = contentType?.split(';')[0].trim().toLowerCase();
    const raw = { bytes, contentType, mediaType, query: { ...c.req.queries() } };
    const call = {
      ledger,
      caller,
      reader,
      project: project && { ...project, reader },
      params,
      query,
      body,
      raw,
      attempt,
    };
    const given = { ...query, ...(body as object) };
    const reply = await advised({ accepts, given }, () => act(call as Call<Spec>));

    const status = spec.unchanged && !('index' in (reply as object)) ? 200 : (spec.status ?? 200);
    if (project && status === 201) await offerConsistency(c, project, reply as AppendReply);
    if (attempt?.replayed) c.header('Idempotent-Replayed', 'true');
    c.status(status);
    if (spec.spell) return send(c, spec.spell(reply as never), 'application/json');
    if (spec.bulk) return send(c, jsonChunks(reply as object), 'application/json');
    return typeof spec.reply === 'string'
      ? send(c, reply as string | Uint8Array | Chunks, spec.reply)
      : c.json(reply as object);
  }
  return { spec, handle };
}

export type DeclareRoute<Project> = <const Spec extends RouteSpec>(
  spec: Spec,
) => { answer(act: Answer<Spec, Project>): Route };

/** With a kind, its routes refuse a project of any other, and so may take theirs as `Project`. */
export function routesFor<Project extends ReadProject>(kind?: KindName): DeclareRoute<Project> {
  return (spec) => ({ answer: (act) => routeOf({ ...spec, kind }, act as never) });
}

export const route: DeclareRoute<ReadProject> = routesFor();
