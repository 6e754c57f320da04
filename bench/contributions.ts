import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { request } from 'node:http';
import { LedgerClient } from '../sdk/index.ts';
import { PACKED_BATCH, packBatch } from '../src/exchange/search/packed-batch.ts';
import { Random } from '../src/stats/random.ts';
import { withServer } from './harness.ts';
import { median, report, timed } from './report.ts';

function npyOfNoise(rows: number, columns: number): Uint8Array<ArrayBuffer> {
  const header = `{'descr': '<f8', 'fortran_order': False, 'shape': (${rows}, ${columns}), }`.padEnd(117);
  const values = new Random('npy').normals(rows * columns);
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}\n`, 'latin1'),
    Buffer.from(values.buffer),
  ]);
}

/** One file, from the first byte of the upload to the receipt, each time to a new project. */
export function benchUpload(): Promise<void> {
  const size = { n: 5000, models: 1000, B: 500 };
  return withServer('PostgreSQL', async ({ client, url, token }) => {
    const body = npyOfNoise(size.n, size.models);
    const slugs = Array.from({ length: 6 }, (_, k) => `upload-${k}`);
    for (const slug of slugs)
      await client.createProject({ slug, title: 'Upload', input: 'performance', T: size.n, B: size.B });
    const ms = await timed(slugs.length - 1, async () => {
      const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/x-npy' };
      const reply = await fetch(`${url}/v1/projects/${slugs.pop()}/contributions`, {
        method: 'POST',
        headers,
        body,
      });
      if (!(await reply.json()).receipt) throw new Error(`the upload got ${reply.status}`);
    });
    report({ what: '1,000 models by 5,000 periods as .npy, upload to receipt', measured: ms, unit: 'ms' });
  });
}

const [N, CLIENTS, TOTAL, WINDOW] = [2500, 16, Number(process.env.BENCH_CONTRIBUTIONS ?? 10_000), 100];

/** The clients share the machine with the server and the database, and those that use the SDK check every receipt. */
export function benchThroughput(): Promise<void> {
  return withServer('PostgreSQL', async ({ client, url, token }) => {
    const random = new Random('single');
    const submit = (who: LedgerClient, slug: string) => who.submit(slug, { model: random.normals(N) });
    const clients = Array.from({ length: CLIENTS }, () => new LedgerClient({ url, token }));
    const create = (slug: string) =>
      client.createProject({ slug, title: 'Single models', input: 'performance', T: N, B: 1000 });
    // Made before the clock starts, since the clients share the server's cores. No two are alike.
    const bodies = Array.from({ length: Math.ceil(TOTAL / 4) }, () =>
      packBatch({ ledgerFormat: 2, input: 'performance', n: N }, [
        { name: 'model', series: random.normals(N), params: null },
      ]),
    );
    const post = async (_who: LedgerClient, slug: string) => {
      const headers = {
        authorization: `Bearer ${token}`,
        'content-type': PACKED_BATCH,
        'idempotency-key': randomUUID(),
      };
      const sending = request(`${url}/v1/projects/${slug}/contributions`, { method: 'POST', headers });
      const [reply] = await once(sending.end(bodies.pop()), 'response');
      await once(reply.resume(), 'end');
      if (reply.statusCode !== 201) throw new Error(`a contribution got ${reply.statusCode}`);
    };
    const fill = async (slug: string, count: number, send: typeof post | typeof submit = submit) => {
      const start = performance.now();
      let left = count;
      await Promise.all(
        clients.map(async (who) => {
          while (left-- > 0) await send(who, slug);
        }),
      );
      return (1000 * count) / (performance.now() - start);
    };

    await create('long');
    const what = `Single-model contributions from ${CLIENTS} clients`;
    report({
      what: `${what}, through the SDK`,
      measured: await fill('long', TOTAL),
      unit: '/s',
      atLeast: 150,
    });
    await create('plain');
    report({
      what: `${what}, by plain HTTP`,
      measured: await fill('plain', bodies.length, post),
      unit: '/s',
      atLeast: 300,
    });

    // In turns, so that a warm server and a noisy machine favour neither log.
    await create('short');
    await fill('short', 100 - WINDOW / 2);
    const times = { long: [] as number[], short: [] as number[] };
    for (let k = 0; k < 2 * WINDOW; k++) {
      const slug = k % 2 ? 'long' : 'short';
      const before = performance.now();
      await submit(client, slug);
      times[slug].push(performance.now() - before);
    }
    report({
      what: `Contribution ${TOTAL} against contribution 100`,
      measured: median(times.long) / median(times.short),
      unit: '×',
      atMost: 1.2,
    });
  });
}
