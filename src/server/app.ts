import { Hono } from 'hono';
import { routePath } from 'hono/route';
import { openApiDocument } from '../http/openapi.ts';
import {
  loggable,
  problem,
  problemFor,
  problemForWrite,
  problemResponse,
  wrongMethod,
} from '../http/problems.ts';
import { routes } from '../http/routes/index.ts';
import type { Ledger } from '../service/ledger.ts';
import type { ApiDocument } from '../web/pages/api-reference.tsx';
import { createSite } from '../web/site.tsx';
import { allowAnyOrigin } from './cors.ts';
import { createMetrics } from './metrics.ts';

const patternOf = (path: string): string => path.replace(/\{(\w+)\}/g, ':$1');

export function createApp(ledger: Ledger): Hono {
  const app = new Hono();
  const metrics = createMetrics(ledger);
  app.use(async (c, next) => {
    const started = performance.now();
    const lease = ledger.uploadBudget.lease();
    c.set('uploadBudget', { lease, stallSeconds: ledger.settings.stallSeconds });
    c.header('X-Content-Type-Options', 'nosniff');
    await next().finally(lease.release);
    const ms = performance.now() - started;
    const [{ method, path }, { status }] = [c.req, c.res];
    metrics.observe({ method, route: routePath(c), status }, ms / 1000);
    ledger.log.info({ method, path, status, ms: Math.round(ms) }, 'request');
  });
  app.get('/metrics', async (c) =>
    c.body(await metrics.registry.metrics(), 200, { 'content-type': metrics.registry.contentType }),
  );
  app.use('/v1/*', allowAnyOrigin);

  for (const { spec, handle } of routes) {
    app.on(spec.method, patternOf(spec.path), (c) => handle(c, ledger));
  }
  for (const path of new Set(routes.map(({ spec }) => spec.path))) {
    const methods = routes.filter(({ spec }) => spec.path === path).map(({ spec }) => spec.method);
    app.all(patternOf(path), (c) => wrongMethod(c, methods));
  }
  const document = openApiDocument(routes.map(({ spec }) => spec));
  app.get('/openapi.json', (c) => c.json(document));

  app.all('/v1/*', (c) =>
    problemResponse(
      c,
      problem(404, `there is no route ${c.req.method} ${c.req.path.slice(0, 200)}; see /openapi.json`),
    ),
  );
  app.route('/', createSite(ledger, document as unknown as ApiDocument));
  app.onError((error, c) => {
    const body = ['GET', 'HEAD'].includes(c.req.method) ? problemFor(error) : problemForWrite(error);
    if (body.status >= 500) ledger.log.error({ path: c.req.path, error: loggable(error) }, 'request failed');
    return problemResponse(c, body, error);
  });
  return app;
}
