import { execFileSync, spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { RELEASES, type Release, today } from '../releases.ts';
import { Package } from './package.ts';
import { startServer } from './server.ts';
import { blankDataOf } from './storage.ts';

const git = (...args: string[]) => execFileSync('git', args, { cwd: today.folder, maxBuffer: 2 ** 28 });

function requireCommit({ name, commit }: Release): void {
  if (spawnSync('git', ['cat-file', '-e', `${commit}^{commit}`], { cwd: today.folder }).status === 0) return;
  const shallow = String(git('rev-parse', '--is-shallow-repository')).trim() === 'true';
  const remedy = shallow
    ? 'This clone is shallow: run `git fetch --unshallow`.'
    : 'Fetch the history that holds it.';
  throw new Error(`Release ${name} is built from commit ${commit}, which is missing. ${remedy}`);
}

async function build(release: Release, folder: string): Promise<void> {
  execFileSync('tar', ['-x', '-C', folder], { input: git('archive', release.commit) });
  const npm = (...args: string[]) =>
    execFileSync('npm', [...args, '--prefix', folder], { cwd: folder, stdio: ['ignore', 2, 2] });
  npm('ci', '--include=dev', '--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund');
  // The release's types were checked when it was made, and tsc writes the same files without checking them.
  const config = join(folder, 'tsconfig.build.json');
  const settings = JSON.parse(readFileSync(config, 'utf8'));
  settings.compilerOptions.noCheck = true;
  writeFileSync(config, JSON.stringify(settings));
  npm('run', 'build');

  const built = new Package(folder);
  const server = await startServer(built, { dataFolder: blankDataOf(built) });
  await server.stop();
}

/** Builds the releases that are not in the cache. Each gets its name only when whole, so none is ever half built. */
export async function setup(): Promise<void> {
  for (const release of RELEASES.filter(({ folder }) => !existsSync(folder))) {
    requireCommit(release);
    console.error(`Building release ${release.name} into ${release.folder}`);
    mkdirSync(dirname(release.folder), { recursive: true });
    // `npm ci` refuses a folder that it reaches through a link.
    const draft = realpathSync(mkdtempSync(`${release.folder}-`));
    try {
      await build(release, draft);
      // Another run may have finished first.
      if (!existsSync(release.folder)) renameSync(draft, release.folder);
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
  }
}
