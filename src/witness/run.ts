import { setMaxListeners } from 'node:events';
import { type ConnectionOptions, Transport } from '../../sdk/transport.ts';
import { InputError } from '../errors.ts';
import { conform } from '../ledger/json.ts';
import { slugSchema } from '../ledger/text.ts';
import { formatVerifierKey, type VerifierKey } from '../log/keys.ts';
import { boundedFetch } from './bounded-fetch.ts';
import type { Cosigner } from './cosigner.ts';
import { StateFolder } from './state-folder.ts';
import { type Report, Witness } from './witness.ts';

export interface RunOptions extends Pick<ConnectionOptions, 'url' | 'token'> {
  slugs: readonly string[];
  folder: string;
  cosigner: Cosigner;
  /** None, or one for each slug. */
  logKeys: readonly VerifierKey[];
  follow: boolean;
  /** Aborting it ends the run. The run aborts it too, if its folder fails. */
  stop: AbortController;
  report(report: Report): void;
}

/** A log's origin, which names its key, ends in its slug. */
function keysBySlug(slugs: readonly string[], keys: readonly VerifierKey[]): Map<string, VerifierKey> {
  if (keys.length === 0) return new Map();
  if (keys.length !== slugs.length) throw new InputError('give one log key for each project, or none');
  return new Map(
    slugs.map((slug) => {
      const key = keys.length === 1 ? keys[0] : keys.find(({ name }) => name.endsWith(`/${slug}`));
      if (!key) throw new InputError(`no log key has a name that ends in /${slug}`);
      return [slug, key];
    }),
  );
}

function requireSameKeys(state: StateFolder, logKeys: ReadonlyMap<string, VerifierKey>): void {
  for (const [slug, key] of logKeys) {
    const pinned = (state.bySlug(slug) ?? state.byOrigin(key.name))?.head.key;
    if (pinned && formatVerifierKey(pinned) !== formatVerifierKey(key))
      throw new InputError(
        `the log key is not the key that is pinned for ${slug}: ${formatVerifierKey(pinned)}`,
      );
  }
}

/** Watches each log apart from the others, and gives the last report of each that has one. */
export async function runWitness({
  url,
  token,
  cosigner,
  follow,
  stop,
  ...options
}: RunOptions): Promise<Report[]> {
  const slugs = [...new Set(options.slugs)].map((slug) => conform(slugSchema, slug, `the slug ${slug}`));
  const logKeys = keysBySlug(slugs, options.logKeys);
  const { signal } = stop;
  setMaxListeners(0, signal);
  const http = new Transport({ url, token, signal, retries: 2, fetch: boundedFetch });
  const state = await StateFolder.open(options.folder);
  try {
    requireSameKeys(state, logKeys);
    const witness = new Witness({ state, http, cosigner, logKeys, follow, signal });
    const watches = slugs.map((slug) => witness.watch(slug, options.report));
    for (const watch of watches) watch.catch(() => stop.abort());
    // The lock is held until nothing more can be written.
    await Promise.allSettled(watches);
    return (await Promise.all(watches)).filter((report) => report !== undefined);
  } finally {
    await state.close();
  }
}
