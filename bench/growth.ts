import { Random } from '../src/stats/random.ts';
import { prepareSearch } from '../src/workers/search/project-tasks.ts';
import { type DatabaseKind, withServer } from './harness.ts';
import { median, report } from './report.ts';

const [N, SENDERS, HOUR] = [24, 32, 3_600_000];

/** The first withdrawal reads every contribution; later ones find most of the log merged. */
export async function benchWithdrawal(): Promise<void> {
  for (const kind of ['PGlite', 'PostgreSQL'] satisfies DatabaseKind[]) {
    await withServer(kind, async ({ client }) => {
      const random = new Random('withdrawal');
      for (const entries of [1000, 10_000]) {
        const slug = `withdrawal-${entries}`;
        await client.createProject({ slug, title: 'Withdrawal', input: 'performance', T: N, B: 1000 });
        let left = entries;
        await Promise.all(
          Array.from({ length: SENDERS }, async () => {
            while (left-- > 0) await client.submit(slug, { model: random.normals(N) });
          }),
        );
        const times: number[] = [];
        for (const index of [1, 201, 401, 601]) {
          const start = performance.now();
          await client.withdraw(slug, index, 'Timed');
          times.push(performance.now() - start);
        }
        const where = `among ${entries} entries, on ${kind}`;
        report({ what: `First withdrawal ${where}`, measured: times[0], unit: 'ms' });
        report({ what: `Later withdrawals ${where}`, measured: median(times.slice(1)), unit: 'ms' });
      }
    });
  }
}

/** The worker's task, which is nearly all of a creation: the labels, the resamples and their digest. */
export async function benchCreation(): Promise<void> {
  for (const n of [25_000, 250_000]) {
    const periods = Array.from({ length: n }, (_, k) =>
      new Date(Date.UTC(2000, 0, 1) + k * HOUR).toISOString().slice(0, 19),
    );
    const request = {
      slug: 'a',
      title: 'a',
      input: 'performance',
      periods,
      seed: 's',
      B: 1000,
      ledgerFormat: 2,
    };
    const bytes = Buffer.from(JSON.stringify(request));
    const start = process.cpuUsage();
    await prepareSearch({ bytes, contentType: 'application/json', query: {} });
    const { user, system } = process.cpuUsage(start);
    report({ what: `Creating a project of ${n} periods, CPU`, measured: (user + system) / 1e6, unit: 's' });
  }
}
