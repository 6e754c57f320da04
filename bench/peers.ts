import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const PAPER = { n: 27_447, B: 500, models: 17_298 } as const;

const PEERS = ['numpy', 'pandas', 'pyarrow', 'arch'];
const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));
let interpreter = process.env.PYTHON;

/** The interpreter that PYTHON names, or else the bench's own, with the peers and our package installed. */
export function python(): string {
  if (interpreter) return interpreter;
  const own = here('./.venv/bin/python');
  if (!existsSync(own)) execFileSync('python3', ['-m', 'venv', here('./.venv')], { stdio: 'inherit' });
  const install = [
    '-m',
    'pip',
    'install',
    '-q',
    '--disable-pip-version-check',
    ...PEERS,
    '-e',
    here('../sdk/python'),
  ];
  execFileSync(own, install, { stdio: 'inherit' });
  interpreter = own;
  return own;
}

/** What one of this folder's scripts prints. */
export function runPython(script: string, ...args: (string | number)[]): string {
  // These two would hold OpenBLAS to settings for another processor.
  const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, ...env } = process.env;
  return execFileSync(python(), [here(script), ...args.map(String)], { env, encoding: 'utf8' });
}

/** Milliseconds a model for NumPy's two products, at the paper's size. */
export function baselineTime(): number {
  return 1000 * Number(runPython('baseline.py', PAPER.n, 1000, PAPER.B));
}
