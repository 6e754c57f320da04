import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { copyFolder, freshHome } from '../../support/database.ts';
import type { Package } from './package.ts';

/** All that a server keeps. Without `databaseUrl`, the database is PGlite in the data folder. */
export interface Storage {
  dataFolder: string;
  databaseUrl?: string;
}

/** The data folder of a release's first start. PGlite takes seconds to make one, so it is kept and copied. */
export const blankDataOf = (release: Package) => join(release.folder, 'blank-data');

/** Storage with no teams or projects: on the cluster at TEST_DATABASE_URL if that is set, else on PGlite. */
export async function newStorage(release?: Package): Promise<Storage & { drop(): Promise<void> }> {
  if (!release || process.env.TEST_DATABASE_URL) return freshHome();
  const dataFolder = await mkdtemp(join(tmpdir(), 'ledger-released-'));
  copyFolder(blankDataOf(release), dataFolder);
  return { dataFolder, drop: () => rm(dataFolder, { recursive: true, force: true }) };
}
