// Node has no flock, and a file holding a process id misleads once the id is reused, as it always is
// in a container. A listening socket serves instead: the kernel closes it however its process ends.

import { createHash, randomBytes, randomInt } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, realpath, rm, symlink } from 'node:fs/promises';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';

type Unlock = () => Promise<void>;

const ATTEMPTS = 6;
/** A socket's path may have 103 bytes on macOS, and its name takes 17 of them. */
const LONGEST_SOCKET_FOLDER = 80;

/** Keeps every other process on this machine out of an existing folder, until unlocked or dead. */
export async function lockFolder(
  folder: string,
  advice = 'Stop that one, choose another folder, or set DATABASE_URL to share a PostgreSQL database.',
): Promise<Unlock> {
  const tryLock = process.platform === 'win32' ? tryNamedPipe : trySocketFile;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const unlock = await tryLock(folder).catch((cause: Error) => {
      throw new Error(`Cannot lock the folder ${folder}: ${cause.message}`, { cause });
    });
    if (unlock) return unlock;
    // Two that start together may each give way to the other.
    await pause(randomInt(10, 150));
  }
  throw new Error(`The folder ${folder} is in use by another reality-ledger process. ${advice}`);
}

/** Windows lets one process at a time own a pipe's name. */
async function tryNamedPipe(folder: string): Promise<Unlock | undefined> {
  const name = createHash('sha256').update((await realpath(folder)).toLowerCase());
  try {
    return await listen(`\\\\.\\pipe\\reality-ledger-${name.digest('hex')}`);
  } catch (error) {
    if (codeOf(error) === 'EADDRINUSE') return undefined;
    throw error;
  }
}

/**
 * A socket's file outlives its process, and replacing a dead one would be a race. So each contender
 * listens under a name of its own and only then looks for others: of any two, the later sees the
 * earlier. The sockets lie in the folder so that containers sharing it see each other too.
 */
async function trySocketFile(folder: string): Promise<Unlock | undefined> {
  const sockets = join(folder, 'lock');
  const name = randomBytes(8).toString('hex');
  await mkdir(sockets, { recursive: true });
  return withShortPath(sockets, async (shortPath) => {
    const stopListening = await listen(join(shortPath, name));
    const unlock = (): Promise<void> => rm(join(sockets, name), { force: true }).finally(stopListening);
    let held = false;
    try {
      // A rival that looked just before this socket began to listen has swept it away as dead.
      held = (await sweepRivals(shortPath, name)) && existsSync(join(sockets, name));
      return held ? unlock : undefined;
    } finally {
      if (!held) await unlock();
    }
  });
}

/** Removes the sockets of dead processes, and says whether all the others were dead. */
async function sweepRivals(sockets: string, own: string): Promise<boolean> {
  for (const name of await readdir(sockets)) {
    if (name === own || !/^[0-9a-f]{16}$/.test(name)) continue;
    if (await isListening(join(sockets, name))) return false;
    await rm(join(sockets, name), { force: true });
  }
  return true;
}

/** The kernel accepts the connection, so a holder that is busy or suspended still counts. */
async function isListening(path: string): Promise<boolean> {
  const socket = connect(path);
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    return codeOf(error) !== 'ECONNREFUSED' && codeOf(error) !== 'ENOENT';
  } finally {
    socket.destroy();
  }
}

async function listen(path: string): Promise<Unlock> {
  const server = createServer((socket) => socket.destroy());
  await once(server.listen({ path, exclusive: true }).unref(), 'listening');
  return () => new Promise((resolve) => server.close(() => resolve()));
}

/** Reaches a deep folder through a link in /tmp (TMPDIR may be just as deep). */
async function withShortPath<T>(folder: string, use: (path: string) => Promise<T>): Promise<T> {
  if (Buffer.byteLength(folder) <= LONGEST_SOCKET_FOLDER) return use(folder);
  const scratch = await mkdtemp('/tmp/ledger-lock-');
  try {
    await symlink(await realpath(folder), join(scratch, 'link'));
    return await use(join(scratch, 'link'));
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code;
}
