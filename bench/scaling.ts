import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../src/stats/random.ts';
import { runCommand, withFolder } from './command.ts';
import { withServer } from './harness.ts';
import { median, report } from './report.ts';

type Shape = [periods: number, models: number];
type Column = (noise: Float64Array, model: number) => Float64Array;

const PERFORMANCE = ['--input', 'performance', '--json'];
const REGRESSION = ['--target', 'y', '--extra', 'x'];

/** The tests of one model: the smaller number of rows, and the columns that they need. */
const TESTS: Record<string, [rows: number, ...args: string[]]> = {
  'block-length': [20_000, '--column', 'y'],
  'diebold-mariano': [50_000, '--actual', 'y', '--benchmark', 'x', '--candidate', 'z'],
  'clark-west': [50_000, ...REGRESSION],
  'nested-accuracy': [50_000, ...REGRESSION],
  'forecast-break': [2000, '--target', 'y', '--base', 'x'],
  'split-mining': [1000, ...REGRESSION],
  'performance-fee': [1000, ...REGRESSION],
};

function writeNpy(file: string, [periods, models]: Shape, column: Column = (noise) => noise): string {
  const random = new Random('scaling');
  const header = `{'descr': '<f8', 'fortran_order': True, 'shape': (${periods}, ${models}), }`.padEnd(117);
  const columns = Array.from({ length: models }, (_, k) =>
    Buffer.from(column(random.normals(periods), k).map((x) => x / 100).buffer),
  );
  writeFileSync(
    file,
    Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}\n`, 'latin1'), ...columns]),
  );
  return file;
}

function writeCsv(file: string, rows: number): string {
  const random = new Random('scaling');
  const lines = Array.from({ length: rows }, () =>
    Array.from(random.normals(3), (e) => (0.005 + 0.04 * e).toFixed(6)).join(),
  );
  writeFileSync(file, ['x,y,z', ...lines].join('\n'));
  return file;
}

async function secondsOf(...args: string[]): Promise<number> {
  return (await runCommand(...args)).seconds;
}

function reportGrowth(what: string, small: number, large: number): void {
  report({ what: `${what} (${large.toFixed(1)} s)`, measured: large / small, unit: '×', atMost: 12 });
}

/** The whole of `check` with a confidence set. It costs most where many models leave, one at a time. */
export function benchConfidenceSet(): Promise<void> {
  const shape: Shape = [2500, 2000];
  const factors = ['a', 'b', 'c', 'd', 'e'].map((seed) => new Random(seed).normals(shape[0]));
  const kinds: Record<string, Column> = {
    equal: (noise) => noise,
    spread: (noise, k) => noise.map((e) => e + (0.3 * k) / shape[1]),
    correlated: (noise, k) => noise.map((e, t) => 0.3 * e + 0.5 * factors[k % 5][t] + (0.1 * k) / shape[1]),
  };
  return withFolder(async (folder) => {
    for (const [kind, column] of Object.entries(kinds)) {
      const file = writeNpy(join(folder, 'models.npy'), shape, column);
      for (const measure of kind === 'spread' ? ['mean', 'sharpe'] : ['mean']) {
        for (const statistic of ['max', 'range']) {
          report({
            what: `Confidence set on 2,000 ${kind} models, ${statistic}, by ${measure}`,
            measured: await secondsOf(
              'check',
              file,
              ...PERFORMANCE,
              '--measure',
              measure,
              '--confidence-set',
              statistic,
            ),
            unit: 's',
            atMost: 5,
          });
        }
      }
    }
  });
}

async function growTables(folder: string): Promise<void> {
  const checks = ['', '--step-m', '--holdout 0.25', '--measure sharpe', '--q auto', '--method monte-carlo'];
  const commands = [
    ...checks.map((flags) => `check ${flags}`.trim().split(' ')),
    ['check', '--report', join(folder, 'report.html')],
    ['test', 'deflated-sharpe'],
    ['test', 'overfitting'],
  ];
  const files = new Map<string, string>();
  for (const command of commands) {
    const [periods, models] = command.includes('monte-carlo') ? [1000, 50] : [2500, 400];
    const run = (...shape: Shape) => {
      const name = `${shape.join('-')}.npy`;
      const file = files.get(name) ?? writeNpy(join(folder, name), shape);
      files.set(name, file);
      return secondsOf(...command, file, ...PERFORMANCE);
    };
    const what = command.filter((word) => !word.startsWith(folder)).join(' ');
    const small = await run(periods, models);
    reportGrowth(`${what}, ten times the models`, small, await run(periods, 10 * models));
    reportGrowth(`${what}, ten times the periods`, small, await run(10 * periods, models));
  }
}

async function growTests(folder: string): Promise<void> {
  for (const [name, [rows, ...args]] of Object.entries(TESTS)) {
    const run = (size: number) =>
      secondsOf('test', name, writeCsv(join(folder, 'rows.csv'), size), ...args, '--json');
    reportGrowth(`test ${name}, ten times the rows`, await run(rows), await run(10 * rows));
  }
}

/** A withdrawal makes the server build the table afresh, as a restart does. */
function growModelTable(): Promise<void> {
  return withServer('PGlite', async ({ client }) => {
    const random = new Random('scaling');
    async function firstRead(contributions: number): Promise<number> {
      const slug = `models-${contributions}`;
      await client.createProject({ slug, title: 'Models', input: 'performance', T: 24, B: 1000 });
      let left = contributions;
      await Promise.all(
        Array.from({ length: 32 }, async () => {
          while (left-- > 0) await client.submit(slug, { [`model ${left}`]: random.normals(24) });
        }),
      );
      const seconds: number[] = [];
      for (const index of [1, 2, 3]) {
        await client.withdraw(slug, index, 'Timed');
        const start = performance.now();
        await client.listModels(slug);
        seconds.push((performance.now() - start) / 1000);
      }
      return median(seconds);
    }
    reportGrowth(
      'First list of models, ten times the contributions',
      await firstRead(100),
      await firstRead(1000),
    );
  });
}

/** What ten times the input costs, with the larger run's time in brackets. */
export async function benchScaling(): Promise<void> {
  await growModelTable();
  await withFolder(growTests);
  await withFolder(growTables);
}
