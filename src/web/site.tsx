import { Hono } from 'hono';
import { csrf } from 'hono/csrf';
import { HTTPException } from 'hono/http-exception';
import { Refusal } from '../errors.ts';
import { headersFor, loggable, problem, problemFor } from '../http/problems.ts';
import { NO_OPTIONS } from '../notices.ts';
import type { Ledger } from '../service/ledger.ts';
import { capitalized } from '../wording.ts';
import { archiveDownload } from './archive-download.ts';
import { ASSET_NAMES, asset } from './assets.ts';
import { entriesDownload, receiptDownload } from './downloads.ts';
import { events } from './events.ts';
import { KINDS } from './kinds.ts';
import { type ApiDocument, ApiReference } from './pages/api-reference.tsx';
import { closingPage, closingPost } from './pages/closing.tsx';
import { homePage } from './pages/home.tsx';
import { membersPage, membersPost } from './pages/members.tsx';
import { signInPage, signInPost, signOutPost } from './pages/sign-in.tsx';
import { columnsPost, testPage, testsPage } from './pages/tests.tsx';
import { witnessesPage, witnessesPost } from './pages/witnesses.tsx';
import { Refused } from './parts/blocks.tsx';
import { FORM, page, projectOf, type Visit, visitorOf, type Web } from './visit.tsx';

const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";
const ICON =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><rect width="16" height="16" rx="2" fill="#1b4f86"/><path d="M2 12h4V8h4V4h4" fill="none" stroke="#fff" stroke-width="2"/></svg>';

function errorPage(error: Error, c: Visit): Response {
  const { status, title, detail } =
    error instanceof HTTPException
      ? problem(error.status, 'forms can be sent only from this site')
      : problemFor(error, NO_OPTIONS);
  for (const [name, value] of Object.entries(headersFor(status, error))) c.header(name, value);
  const here = c.req.path + new URL(c.req.url).search;
  if (status === 401) return signInPage(c, { next: c.req.method === 'GET' ? here : '/', status });
  if (status >= 500) c.var.ledger.log.error({ path: c.req.path, error: loggable(error) }, 'page failed');
  const content = (
    <>
      <h1>{title}</h1>
      <Refused detail={capitalized(detail)} />
      <p>
        {status === 404 && !c.var.caller?.team && (
          <>
            A private project shows only after you <a href="/sign-in">sign in</a>.{' '}
          </>
        )}
        See <a href="/">all projects</a>.
      </p>
    </>
  );
  return page(c, title, content, status);
}

/** The pages. They know a reader by a cookie, which the API never accepts. */
export function createSite(ledger: Ledger, document: ApiDocument): Hono<Web> {
  const site = new Hono<Web>();
  for (const name of ASSET_NAMES) {
    site.get(`/assets/${name}`, (c) =>
      c.body(asset(name).text, 200, {
        'content-type': asset(name).type,
        'cache-control': 'public, max-age=31536000, immutable',
      }),
    );
  }
  site.get('/favicon.svg', (c) =>
    c.body(ICON, 200, { 'content-type': 'image/svg+xml', 'cache-control': 'public, max-age=86400' }),
  );

  site.use(async (c, next) => {
    c.set('ledger', ledger);
    c.set('kinds', Object.values(KINDS));
    c.header('Content-Security-Policy', POLICY);
    c.header('Referrer-Policy', 'same-origin');
    c.header('Cache-Control', 'private, no-store');
    c.set('caller', await visitorOf(c, ledger));
    await next();
  });
  // By host, because behind a proxy the scheme that the server sees is not the browser's.
  site.use(
    csrf({ origin: (origin, c) => URL.canParse(origin) && new URL(origin).host === new URL(c.req.url).host }),
  );

  site.get('/', homePage);
  site.get('/api', (c) => page(c, 'API reference', <ApiReference document={document} />));
  site.get('/sign-in', (c) => signInPage(c));
  site.post('/sign-in', signInPost);
  site.post('/sign-out', signOutPost);

  site.get('/tests', testsPage);
  site.on(FORM, '/tests/:name', testPage);
  site.post('/columns', columnsPost);

  for (const [kind, { SITE_PAGES, PROJECT_PAGES }] of Object.entries(KINDS)) {
    for (const [method, path, answer] of SITE_PAGES) site.on([method].flat(), path, answer);
    for (const [method, path, answer] of PROJECT_PAGES)
      site.on([method].flat(), `/projects/:slug${path}`, async (c, next) => {
        const project = await projectOf(c);
        return project.kind === kind ? answer(c, project as never) : next();
      });
  }
  site.get('/projects/:slug/members', (c) => membersPage(c));
  site.post('/projects/:slug/members', membersPost);
  site.get('/projects/:slug/witnesses', (c) => witnessesPage(c));
  site.post('/projects/:slug/witnesses', witnessesPost);
  site.get('/projects/:slug/closing', (c) => closingPage(c));
  site.post('/projects/:slug/closing', closingPost);
  site.get('/projects/:slug/events', events);

  site.get('/projects/:slug/export.zip', archiveDownload);
  site.get('/projects/:slug/entries.jsonl', entriesDownload);

  site.get('/projects/:slug/log/:index/receipt.tlog-proof', receiptDownload);

  site.all('*', () => {
    throw new Refusal('not-found', 'there is no such page');
  });
  site.onError(errorPage);
  return site;
}
