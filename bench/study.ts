import { spawn } from 'node:child_process';
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import type { Rule } from '../examples/rules/index.ts';
import { runCommand } from './command.ts';
import { type DatabaseKind, withServer } from './harness.ts';
import { paperStudy } from './paper-study.ts';
import { baselineTime, PAPER } from './peers.ts';
import { report } from './report.ts';

/** In a process of its own, so that the submitter's work does not count as waiting. It stops when its input closes. */
const READER = `
  const times = [];
  let reading = true;
  process.stdin.resume().on('end', () => { reading = false; });
  const read = async () => {
    const reply = await (await fetch(process.argv[1])).json();
    if (!reply.measure) throw new Error(JSON.stringify(reply));
  };
  await read();
  while (reading) {
    const start = performance.now();
    await read();
    times.push(performance.now() - start);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  console.log(times.sort((a, b) => a - b)[Math.floor(0.99 * times.length)]);`;

async function megabytesIn(folder: string): Promise<number> {
  let bytes = 0;
  for (const name of await readdir(folder, { recursive: true })) {
    const found = await stat(join(folder, name));
    if (found.isFile()) bytes += found.size;
  }
  return bytes / 1e6;
}

interface Study {
  target: Float64Array;
  rules: Rule[];
  /** NumPy's seconds for as many models. */
  baseline: number;
}

function studyOn(kind: DatabaseKind, { target, rules, baseline }: Study): Promise<void> {
  const hasTargets = kind === 'PostgreSQL';
  return withServer(kind, async ({ client, url, folder, peakMemory }) => {
    const start = performance.now();
    await client.createProject({
      slug: 'paper',
      title: 'Paper',
      input: 'position',
      target,
      B: PAPER.B,
      rng: 'ran2',
      seed: -3689471,
    });
    const reader = spawn(
      process.execPath,
      ['--input-type=module', '-e', READER, `${url}/v1/projects/paper/state`],
      { stdio: ['pipe', 'pipe', 'inherit'] },
    );
    const slowest = text(reader.stdout);
    // One at a time, as a search gives them.
    await client.submit('paper', rules.values()).finally(() => reader.stdin.end());
    const seconds = (performance.now() - start) / 1000;
    report({
      what: `The paper-sized study through the SDK, ${kind}`,
      measured: seconds,
      unit: 's',
      atMost: 60,
    });
    report({
      what: `Against NumPy's two products, which take ${baseline.toFixed(1)} s`,
      measured: seconds / baseline,
      unit: '×',
      atMost: hasTargets ? 4 : undefined,
    });
    report({
      what: "The server's peak memory",
      measured: await peakMemory(),
      unit: 'MB',
      atMost: hasTargets ? 1000 : undefined,
    });
    report({
      what: 'State reads meanwhile, 99th percentile',
      measured: Number.parseFloat(await slowest),
      unit: 'ms',
      atMost: 100,
    });
    if (!hasTargets) return;
    const out = join(folder, 'export');
    report({
      what: 'export',
      measured: (await runCommand('export', 'paper', '--out', out, '--url', url)).seconds,
      unit: 's',
    });
    report({ what: 'Its size', measured: await megabytesIn(out), unit: 'MB', atMost: 130 });
    const verified = await runCommand('verify', out);
    report({
      what: 'verify, against the submission',
      measured: verified.seconds,
      unit: 's',
      atMost: Number(seconds.toFixed(1)),
    });
    report({ what: 'Its peak memory, over 475 MB of series', measured: verified.megabytes, unit: 'MB' });
  });
}

export async function benchStudy(): Promise<void> {
  const { target, rules } = paperStudy();
  const perModel = baselineTime();
  const study = {
    target,
    // Making the rules is the bench's own work, so it is done before the clock starts. They take 475 MB.
    rules: [...rules(PAPER.models)],
    baseline: (perModel * PAPER.models) / 1000,
  };
  await studyOn('PostgreSQL', study);
  await studyOn('PGlite', study);
}
