// Loaded into a witness: its STOP_AT-th write, sync, rename or post is its last. FAULT says how: `kill` is a SIGKILL
// before the step, or half way through a write, and `error` is a disk that fails. Each step is printed first.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const handle = await fs.promises.open(process.execPath);
const FileHandle = Object.getPrototypeOf(handle);
await handle.close();
let steps = 0;

function intercept(owner, name, isStep = () => true) {
  const real = owner[name];
  owner[name] = async function (...args) {
    if (!isStep(...args)) return real.apply(this, args);
    fs.writeSync(2, `step ${name}\n`);
    if (++steps !== Number(process.env.STOP_AT)) return real.apply(this, args);
    if (name.startsWith('write')) await real.call(this, args[0].slice(0, args[0].length / 2));
    if (process.env.FAULT === 'kill') process.kill(process.pid, 'SIGKILL');
    throw Object.assign(new Error('input/output error'), { code: 'EIO' });
  };
}

for (const name of ['write', 'writeFile', 'sync', 'datasync']) intercept(FileHandle, name);
intercept(fs.promises, 'rename');
if (process.env.FAULT === 'kill') intercept(globalThis, 'fetch', (_, init) => init.method === 'POST');
syncBuiltinESMExports();
