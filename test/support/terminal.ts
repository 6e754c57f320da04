import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { MAIN } from './command.ts';

/** Other systems' `script` takes other arguments. */
export const HAS_TERMINAL = /util-linux/.test(String(spawnSync('script', ['--version']).stdout));

/** Runs the command on a pseudo-terminal. When it asks, `answer` gives what is typed. */
export async function runOnTerminal(args, env, answer) {
  const line = [process.execPath, MAIN, ...args]
    .map((word) => `'${word.replaceAll("'", "'\\''")}'`)
    .join(' ');
  const child = spawn('script', ['--quiet', '--return', '--command', line, '/dev/null'], {
    env: { ...process.env, ...env },
  });
  const shown = { screen: '', asked: false };
  child.stdout.on('data', async (chunk) => {
    shown.screen += chunk;
    if (shown.asked || !shown.screen.includes('[y/N]')) return;
    shown.asked = true;
    child.stdin.write(await answer());
  });
  const [status] = await once(child, 'close');
  return { status, ...shown };
}
