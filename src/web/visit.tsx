import type { Context } from 'hono';
import { deleteCookie, getCookie, setCookie } from 'hono/cookie';
import type { Child } from 'hono/jsx';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import type { z } from 'zod';
import type { Role } from '../api/teams.ts';
import { Refusal } from '../errors.ts';
import { addressOf, parseFields, readerOf } from '../http/call.ts';
import { admitCaller, authenticate, type Principal } from '../service/auth/access.ts';
import { type OpenProject, openProject } from '../service/auth/open-project.ts';
import type { Ledger } from '../service/ledger.ts';
import type { ReadProject } from '../service/reads/run-read.ts';
import { Layout } from './parts/layout.tsx';

/** What the pages of one kind of project may know of every kind. */
export interface KindOnSite {
  noun: string;
  /** The page that creates one. */
  newPath: string;
  /** For another project's page: those of this kind that follow it, and an offer to start one. */
  sequels?(c: Visit, project: OpenProject): Promise<Child>;
}

export type Web = { Variables: { ledger: Ledger; caller: Principal; kinds: readonly KindOnSite[] } };
export type Visit = Context<Web>;
export type PageRoute<Given extends unknown[] = []> = [
  method: string | string[],
  path: string,
  answer: (c: Visit, ...given: Given) => Promise<Response>,
];

/** The methods of a page that shows a form and takes it. */
export const FORM: string[] = ['GET', 'POST'];

const COOKIE = 'ledger_token';

/** The address at which the reader reached the site, which a proxy may have served over TLS. */
export function siteOrigin(c: Visit): string {
  const url = new URL(c.req.url);
  return c.req.header('x-forwarded-proto') === 'https' ? `https://${url.host}` : url.origin;
}

/** A cookie whose token has been revoked counts as none. */
export async function visitorOf(c: Visit, ledger: Ledger): Promise<Principal> {
  return admitCaller(ledger, getCookie(c, COOKIE), addressOf(c, ledger)).catch((error) => {
    if (error instanceof Refusal && error.kind === 'unauthenticated') return authenticate(ledger);
    throw error;
  });
}

export function rememberToken(c: Visit, token: string | null): void {
  if (token === null) deleteCookie(c, COOKIE, { path: '/' });
  else
    setCookie(c, COOKIE, token, {
      path: '/',
      httpOnly: true,
      sameSite: 'Lax',
      secure: siteOrigin(c).startsWith('https'),
    });
}

export async function projectOf(c: Visit, needed: Role = 'reader'): Promise<ReadProject> {
  const { ledger, caller } = c.var;
  return {
    ...(await openProject(ledger, caller, c.req.param('slug') ?? '', needed)),
    reader: readerOf(c, ledger, caller),
  };
}

/** Unlike the API, pages pass over parameters that they do not know, since links collect trackers. */
export function queryOf<Schema extends z.ZodObject>(c: Visit, schema: Schema): z.output<Schema> {
  const all = [
    ...Object.entries(c.req.queries()),
    ...Object.entries(c.req.param()).map(([name, value]) => [name, [value]]),
  ] as [string, string[]][];
  return parseFields(
    schema,
    Object.fromEntries(
      all
        .map(([name, texts]) => [name, texts.filter((text) => text.trim() !== '')] as const)
        .filter(([name, texts]) => Object.hasOwn(schema.shape, name) && texts.length > 0),
    ),
  );
}

export function page(c: Visit, title: string, content: Child, status = 200): Response {
  const document = (
    <Layout title={title} team={c.var.caller?.team ?? null}>
      {content}
    </Layout>
  );
  return c.html(`<!doctype html>${document}`, status as ContentfulStatusCode);
}

export function sequelsOf(c: Visit, project: OpenProject): Promise<Child[]> {
  return Promise.all(c.var.kinds.map(({ sequels }) => sequels?.(c, project)));
}

/** Leads from the page that creates one kind of project to those for the others. */
export function kindSwitch(c: Visit): Child {
  return (
    <nav aria-label="Kind of project">
      <span class="muted">Start a</span>
      {c.var.kinds.map(({ noun, newPath }) => (
        <a href={newPath} aria-current={newPath === c.req.path ? 'page' : undefined}>
          {noun}
        </a>
      ))}
    </nav>
  );
}
