import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { RELEASES, today } from '../test/released/releases.ts';
import { setup as buildReleases } from '../test/released/support/build-releases.ts';
import { median, report } from './report.ts';

const RUNS = 21;
const EXAMPLE = fileURLToPath(new URL('../examples/returns.csv', import.meta.url));
const CHECK = ['check', EXAMPLE, '--input', 'performance', '--benchmark', 'market'];

/** Each command's median time in ms, after a round to warm up. They take turns, so that a busy spell slows all alike. */
function inTurns(commands: readonly string[][]): number[] {
  const rounds = Array.from({ length: RUNS + 1 }, () =>
    commands.map((args) => {
      const start = performance.now();
      execFileSync(process.execPath, args, { stdio: 'pipe' });
      return performance.now() - start;
    }),
  );
  return commands.map((_, k) => median(rounds.slice(1).map((round) => round[k])));
}

async function firstRelease(): Promise<string | undefined> {
  try {
    await buildReleases();
    return RELEASES[0].bin;
  } catch (error) {
    console.log(`Could not compare start-up with the first release: ${(error as Error).message}`);
    return undefined;
  }
}

export async function benchStart(): Promise<void> {
  const release = await firstRelease();
  const checks = (release ? [today.bin, release] : [today.bin]).map((bin) => [bin, ...CHECK]);
  const [node, now, before] = inTurns([['--eval', ''], ...checks]);
  report({ what: 'Node alone', measured: node, unit: 'ms' });
  report({ what: '`check` of the small example', measured: now, unit: 'ms' });
  if (!release) return;
  report({ what: '`check` of the small example, first release', measured: before, unit: 'ms' });
  report({
    what: '`check` of the small example, against the first release',
    measured: now / before,
    unit: '×',
    atMost: 0.5,
  });
}
