import { createReadStream, existsSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, readFile, rename, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import type { ExportReader } from '../../sdk/verify/files.ts';
import { InputError } from '../errors.ts';
import { EXPORT_FILES, type ExportFile } from '../ledger/export-layout.ts';
import { withScratch } from './files.ts';

/** Writes beside the folder and renames, so that an export that broke off never passes for a whole one. */
export async function writeExport(files: AsyncIterable<ExportFile>, path: string): Promise<number> {
  const folder = resolve(path);
  if (existsSync(folder) && (await readdir(folder)).length > 0) throw new InputError(`${path} is not empty`);
  await mkdir(dirname(folder), { recursive: true });
  const scratch = await mkdtemp(`${folder}.partial-`);
  const draft = join(scratch, 'export');
  let count = 0;
  await withScratch(scratch, async () => {
    await mkdir(join(draft, 'blobs'), { recursive: true });
    for await (const file of files) {
      await writeFile(join(draft, file.path), file.content);
      count++;
    }
    await rename(draft, folder);
  });
  return count;
}

export function folderReader(folder: string): ExportReader {
  return (path) =>
    path === EXPORT_FILES.entries ? createReadStream(join(folder, path)) : readFile(join(folder, path));
}
