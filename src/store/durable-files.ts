import { randomUUID } from 'node:crypto';
import { link, open, readFile, rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';

export async function syncFolder(path: string): Promise<void> {
  if (process.platform === 'win32') return;
  const folder = await open(path, 'r');
  await folder.sync().finally(() => folder.close());
}

/** In one write, because the rest of a short one could land after what another process has appended. */
export async function appendDurably(path: string, text: string): Promise<void> {
  const bytes = Buffer.from(text);
  const file = await open(path, 'a');
  try {
    const { bytesWritten } = await file.write(bytes);
    if (bytesWritten < bytes.length)
      throw new Error(`${path} took ${bytesWritten} of ${bytes.length} bytes; is the disk full?`);
    await file.datasync();
  } finally {
    await file.close();
  }
}

/** After a crash the file is either as it was or whole. Only one writer at a time may replace a file. */
export async function replaceDurably(path: string, text: string): Promise<void> {
  const draft = `${path}.draft`;
  const file = await open(draft, 'w');
  try {
    await file.writeFile(text);
    await file.sync();
  } finally {
    await file.close();
  }
  await rename(draft, path);
  await syncFolder(dirname(path));
}

/**
 * Reads a secret, making it first if need be. It is linked into place only once it is whole and on disk,
 * so neither a crash nor a second process starting at the same moment can leave two different secrets.
 */
export async function keptSecret(path: string, make: () => string): Promise<string> {
  try {
    return (await readFile(path, 'utf8')).trim();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
  }
  const draft = `${path}.${randomUUID()}`;
  const file = await open(draft, 'wx', 0o600);
  try {
    await file.writeFile(`${make()}\n`);
    await file.sync();
    await link(draft, path).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'EEXIST') throw error;
    });
  } finally {
    await file.close();
    await rm(draft);
  }
  await syncFolder(dirname(path));
  return keptSecret(path, make);
}
