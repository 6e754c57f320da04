import { LedgerClient } from '../sdk/index.ts';
import { Random } from '../src/stats/random.ts';
import { withServer } from './harness.ts';
import { peerTime } from './peers.ts';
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
  const size = { n: 5000, models: 1000, B: 500, q: 0.1 };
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
    const arch = peerTime('arch', size);
    if (!arch) return;
    report({ what: "arch's computation alone", measured: arch * size.models, unit: 'ms' });
    report({ what: 'Faster than arch', measured: (arch * size.models) / ms, unit: '×', atLeast: 5 });
  });
}

const [N, CLIENTS, TOTAL, WINDOW] = [2500, 16, Number(process.env.BENCH_CONTRIBUTIONS ?? 10_000), 100];

/** Single models through the SDK, which checks every receipt. The clients share the machine with server and database. */
export function benchThroughput(): Promise<void> {
  return withServer('PostgreSQL', async ({ client, url, token }) => {
    const random = new Random('single');
    const submit = (who: LedgerClient, slug: string) => who.submit(slug, { model: random.normals(N) });
    const clients = Array.from({ length: CLIENTS }, () => new LedgerClient({ url, token }));
    const create = (slug: string) =>
      client.createProject({ slug, title: 'Single models', input: 'performance', T: N, B: 1000 });
    const fill = async (slug: string, count: number) => {
      let left = count;
      await Promise.all(
        clients.map(async (who) => {
          while (left-- > 0) await submit(who, slug);
        }),
      );
    };

    await create('long');
    const start = performance.now();
    await fill('long', TOTAL);
    report({
      what: `Single-model contributions from ${CLIENTS} clients`,
      measured: (1000 * TOTAL) / (performance.now() - start),
      unit: '/s',
      atLeast: 150,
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
