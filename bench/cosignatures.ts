import { setTimeout as rest } from 'node:timers/promises';
import { cosign } from '../src/log/cosignature.ts';
import { createSigner, formatVerifierKey } from '../src/log/keys.ts';
import { Random } from '../src/stats/random.ts';
import { type Bench, withServer } from './harness.ts';
import { median, report, timedOnce } from './report.ts';

const [SUBMISSIONS, PERIODS, FLOOD_PER_SECOND, MOST_SENT] = [60, 1000, 200, 4000];

const random = new Random('cosignatures');
const [listed, stranger] = [1, 2].map((k) =>
  createSigner(`witness-${k}`, new Uint8Array(32).fill(k), 'witness'),
);

/** The median time of a submission while these notes arrive at a steady rate. */
async function submitDuring({ client, url, token }: Bench, notes: readonly string[]) {
  let isDone = false;
  const replies: Promise<number>[] = [];
  async function flood(): Promise<void> {
    for (const start = performance.now(); !isDone && replies.length < notes.length; await rest(2))
      while (
        replies.length < Math.min(notes.length, ((performance.now() - start) * FLOOD_PER_SECOND) / 1000)
      ) {
        // With a team's token, the rate limit of strangers turns none of them away.
        const request = {
          method: 'POST',
          body: notes[replies.length],
          headers: { authorization: `Bearer ${token}` },
        };
        const reply = fetch(`${url}/v1/projects/flood/cosignatures`, request);
        replies.push(reply.then((response) => response.text().then(() => response.status)));
      }
  }
  const flooding = flood();
  const times = [];
  for (let k = 0; k < SUBMISSIONS; k++) {
    times.push(await timedOnce(() => client.submit('flood', { model: random.normals(PERIODS) })));
    await rest(20);
  }
  isDone = true;
  await flooding;
  const turnedAway = (await Promise.all(replies)).filter((status) => status !== 201 && status !== 422);
  if (turnedAway.length > 0) throw new Error(`the flood met the status ${turnedAway[0]}`);
  return median(times);
}

export async function benchCosignatures(): Promise<void> {
  for (const database of ['PostgreSQL', 'PGlite'] as const)
    await withServer(database, async (bench) => {
      const { client } = bench;
      await client.createProject({ slug: 'flood', title: 'Flood', input: 'performance', T: PERIODS });
      await client.project('flood').addWitness(formatVerifierKey(listed.key));
      const checkpoint = await client.getCheckpoint('flood');
      const floods = {
        "a stranger's": Array(MOST_SENT).fill(checkpoint + cosign(checkpoint, stranger, 1)),
        "a listed witness's, repeated": Array(MOST_SENT).fill(checkpoint + cosign(checkpoint, listed, 1)),
        "a listed witness's, each later": Array.from(
          { length: MOST_SENT },
          (_, k) => checkpoint + cosign(checkpoint, listed, k),
        ),
      };
      await submitDuring(bench, []);
      const calm = await submitDuring(bench, []);
      report({ what: `${database}: a submission with no flood`, measured: calm, unit: 'ms' });
      for (const [whose, notes] of Object.entries(floods))
        report({
          what: `  with ${FLOOD_PER_SECOND} cosignatures a second: ${whose}`,
          measured: await submitDuring(bench, notes),
          unit: 'ms',
        });
      report({
        what: '  cosignatures kept',
        measured: (await client.project('flood').cosignatures()).total,
        unit: '',
        atMost: 2,
      });
    });
}
