import { Random } from '../src/stats/random.ts';
import { withServer } from './harness.ts';
import { report, timed } from './report.ts';

/** The project page over the paper's number of models. Its cost does not depend on n, so n is small. */
export function benchPage(): Promise<void> {
  return withServer('PGlite', async ({ client, url }) => {
    const random = new Random('page');
    await client.createProject({ slug: 'page', title: 'Page', input: 'performance', T: 250, B: 500 });
    await client.submit(
      'page',
      Array.from({ length: 17_298 }, (_, k) => ({ name: `Model ${k}`, values: random.normals(250) })),
    );
    let bytes = 0;
    const ms = await timed(11, async () => {
      bytes = (await (await fetch(`${url}/projects/page?sort=adjustedPValue`)).arrayBuffer()).byteLength;
    });
    report({ what: 'Project page of 17,298 models, warm', measured: ms, unit: 'ms', atMost: 300 });
    report({ what: 'Its size', measured: bytes / 1000, unit: 'KB', atMost: 400 });
  });
}
