import { setTimeout as rest } from 'node:timers/promises';
import { cosign } from '../src/log/cosignature.ts';
import { createSigner, formatVerifierKey } from '../src/log/keys.ts';
import { Random } from '../src/stats/random.ts';
import { type Bench, withServer } from './harness.ts';
import { median, report, timedOnce } from './report.ts';

/** The rate is the most that one address may keep up by default. */
const [TURNS, SUBMISSIONS, PERIODS, PER_SECOND, MOST_SENT] = [5, 15, 1000, 100, 300];

const random = new Random('cosignatures');
const [listed, stranger] = [1, 2].map((k) =>
  createSigner(`witness-${k}`, new Uint8Array(32).fill(k), 'witness'),
);

/** Gives the next body to post, or nothing for a plain read of the checkpoint. */
type Flood = () => string | undefined;

async function send({ url }: Bench, body: string | undefined): Promise<void> {
  const route = `${url}/v1/projects/flood/${body ? 'cosignatures' : 'checkpoint'}`;
  const response = await fetch(route, { method: body ? 'POST' : 'GET', body });
  await response.text();
  if (![200, 201, 422].includes(response.status))
    throw new Error(`the flood met the status ${response.status}`);
}

async function submitDuring(bench: Bench, flood?: Flood): Promise<number[]> {
  const bodies = flood ? Array.from({ length: MOST_SENT }, flood) : [];
  const replies: Promise<void>[] = [];
  const timer = setInterval(() => {
    if (replies.length < bodies.length) replies.push(send(bench, bodies[replies.length]));
  }, 1000 / PER_SECOND);
  const times = [];
  for (let k = 0; k < SUBMISSIONS; k++) {
    await rest(20);
    times.push(await timedOnce(() => bench.client.submit('flood', { model: random.normals(PERIODS) })));
  }
  clearInterval(timer);
  await Promise.all(replies);
  return times;
}

/** The floods take turns, so that the machine's drift meets all alike. The first turn warms the server up. */
export async function benchCosignatures(): Promise<void> {
  for (const database of ['PostgreSQL', 'PGlite'] as const)
    await withServer(database, async (bench) => {
      const { client } = bench;
      await client.createProject({ slug: 'flood', title: 'Flood', input: 'performance', T: PERIODS });
      await client.project('flood').addWitness(formatVerifierKey(listed.key));
      const checkpoint = await client.getCheckpoint('flood');
      const [unlisted, repeated] = [stranger, listed].map(
        (signer) => checkpoint + cosign(checkpoint, signer, 1),
      );
      let time = 1;
      const floods: [string, Flood?][] = [
        [`${database}: a submission with no flood`],
        [`  with ${PER_SECOND} plain reads a second`, () => undefined],
        ["  with as many cosignatures: a stranger's", () => unlisted],
        ["  a listed witness's, repeated", () => repeated],
        [
          "  a listed witness's, each later than the last",
          () => checkpoint + cosign(checkpoint, listed, ++time),
        ],
      ];
      const times = floods.map((): number[] => []);
      for (let turn = 0; turn <= TURNS; turn++)
        for (const [k, [, flood]] of floods.entries()) {
          const taken = await submitDuring(bench, flood);
          if (turn > 0) times[k].push(...taken);
        }
      for (const [k, [what]] of floods.entries()) report({ what, measured: median(times[k]), unit: 'ms' });
      const { total } = await client.project('flood').cosignatures();
      report({ what: '  cosignatures kept', measured: total, unit: '', atMost: 2 });
    });
}
