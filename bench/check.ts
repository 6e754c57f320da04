import { statSync } from 'node:fs';
import { join } from 'node:path';
import { type Ran, runCommand, withFolder } from './command.ts';
import { baselineTime, PAPER, runPython } from './peers.ts';
import { median, report } from './report.ts';

const [MODELS, ROUNDS] = [1000, 5];

const check = (file: string) => runCommand('check', file, '--input', 'performance', '--B', PAPER.B, '--json');

/** Takes each figure once a round, so that a machine whose speed drifts favours none, and gives their medians. */
async function medians<Name extends string>(
  round: () => Promise<Record<Name, number>>,
): Promise<Record<Name, number>> {
  const rounds: Record<Name, number>[] = [];
  for (let k = 0; k < ROUNDS; k++) rounds.push(await round());
  const names = Object.keys(rounds[0]) as Name[];
  return Object.fromEntries(names.map((name) => [name, median(rounds.map((each) => each[name]))])) as Record<
    Name,
    number
  >;
}

/** `check` on one table of 1,000 models by the paper's periods, in each form that it may be saved in. */
export function benchCheck(): Promise<void> {
  return withFolder(async (folder) => {
    runPython('tables.py', 'write', folder, PAPER.n, MODELS);
    const results = new Set<string>();
    async function checkWhole(file: string): Promise<Ran> {
      const ran = await check(file);
      const { V, maxima } = JSON.parse(ran.output);
      if (results.add(JSON.stringify([V, maxima])).size > 1) throw new Error(`${file} gives other results`);
      return ran;
    }

    for (const order of ['rows', 'columns']) {
      const file = join(folder, `${order}.npy`);
      const { seconds, megabytes, baseline, further, ratio } = await medians(async () => {
        const baseline = baselineTime();
        const [one, all] = [await check(join(folder, 'one.npy')), await checkWhole(file)];
        const further = (1000 * (all.seconds - one.seconds)) / (MODELS - 1);
        return {
          seconds: all.seconds,
          megabytes: all.megabytes,
          baseline,
          further,
          ratio: further / baseline,
        };
      });
      report({ what: `check on .npy, stored by ${order}`, measured: seconds, unit: 's' });
      report({ what: '  each further model', measured: further, unit: 'ms' });
      report({ what: "  NumPy's two products, a model", measured: baseline, unit: 'ms' });
      report({ what: '  each further model against them', measured: ratio, unit: '×', atMost: 3 });
      report({ what: '  peak memory', measured: megabytes, unit: 'MB' });
      report({
        what: "  against the file's size",
        measured: (1e6 * megabytes) / statSync(file).size,
        unit: '×',
        atMost: 2,
      });
    }

    for (const [format, name] of Object.entries({ CSV: 'table.csv', Parquet: 'table.parquet' })) {
      const file = join(folder, name);
      const { seconds, megabytes, call, whole } = await medians(async () => {
        const start = performance.now();
        const call = Number(runPython('tables.py', 'read', file));
        const whole = (performance.now() - start) / 1000;
        const { seconds, megabytes } = await checkWhole(file);
        return { seconds, megabytes, call, whole };
      });
      report({ what: `check on ${format}`, measured: seconds, unit: 's' });
      report({ what: '  peak memory', measured: megabytes, unit: 'MB' });
      report({ what: '  a Python process that only reads it with pandas', measured: whole, unit: 's' });
      report({ what: '  against that process', measured: seconds / whole, unit: '×', atMost: 1.5 });
      report({ what: "  against pandas' call alone", measured: seconds / call, unit: '×', atMost: 1.5 });
    }
  });
}
