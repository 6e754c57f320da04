import { Random } from '../src/stats/random.ts';
import { withServer } from './harness.ts';
import { report, timed } from './report.ts';

const PAGES: Record<string, string> = {
  Home: '/',
  Project: '/projects/wide?sort=adjustedPValue',
  Models: '/projects/wide/models',
  'Models, searched and sorted': '/projects/wide/models?search=model+1&sort=name',
  'Models, filtered and plotted': '/projects/wide/models?where=band%3D0.01..0.04&x=fast&y=slow',
  Model: '/projects/wide/models/9000',
  'Model of 27,447 periods': '/projects/long/models/1',
  Teams: '/projects/wide/teams',
  'Take part': '/projects/wide/take-part',
  'Audit trail': '/projects/wide/log',
  Entry: '/projects/wide/log/1',
};

/** Each page, warm, over the paper's number of models. Only a model's page depends on n, so n is small but for that. */
export function benchPage(): Promise<void> {
  return withServer('PGlite', async ({ client, url }) => {
    const random = new Random('page');
    const project = { title: 'Pages', input: 'performance', B: 500 } as const;
    await client.createProject({ ...project, slug: 'wide', T: 250, holdout: 50 });
    await client.submit(
      'wide',
      Array.from({ length: 17_298 }, (_, k) => ({
        name: `Model ${k}`,
        values: random.normals(250),
        params: {
          fast: 1 + (k % 31),
          slow: 5 * (1 + (Math.floor(k / 31) % 93)),
          band: Math.floor(k / 2883) / 100,
        },
      })),
    );
    await client.closeProject('wide');
    await client.createProject({ ...project, slug: 'long', T: 27_447 });
    await client.submit('long', { long: random.normals(27_447) });
    for (const [name, path] of Object.entries(PAGES)) {
      let bytes = 0;
      const ms = await timed(11, async () => {
        const reply = await fetch(url + path);
        if (!reply.ok) throw new Error(`${path} answered ${reply.status}`);
        bytes = (await reply.arrayBuffer()).byteLength;
      });
      report({ what: `${name}, warm`, measured: ms, unit: 'ms', atMost: 300 });
      report({ what: '  its size', measured: bytes / 1000, unit: 'KB', atMost: 400 });
    }
  });
}
