import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const PAPER = { n: 27_447, B: 500, q: 0.1, models: 17_298 } as const;

/** A peer's milliseconds a model, or undefined if Python cannot import it. PYTHON and ARCH_PYTHON name interpreters. */
export function peerTime(
  peer: 'numpy' | 'arch',
  { n, models, B, q }: Record<keyof typeof PAPER, number>,
): number | undefined {
  // These two would hold OpenBLAS to settings for another processor.
  const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, ...env } = process.env;
  const python = (peer === 'arch' && env.ARCH_PYTHON) || env.PYTHON || 'python3';
  const script = fileURLToPath(new URL('./baseline.py', import.meta.url));
  const { status, stdout } = spawnSync(python, [script, peer, ...[n, models, B, q].map(String)], {
    env,
    encoding: 'utf8',
  });
  if (status === 0) return 1000 * Number(stdout);
  console.log(`Not compared with ${peer}: ${python} could not run it.`);
  return undefined;
}
