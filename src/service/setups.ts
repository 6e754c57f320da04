import { blobSource, type OpenProject } from './access.ts';
import { type Setup, shared } from './workers/setup.ts';

/** Loads what workers need to score for a project. `blocks` saves drawing the resamples again. */
export function setupOf(
  project: Pick<OpenProject, 'ledger' | 'slug' | 'definition'>,
  blocks?: Uint8Array,
): Promise<Setup> {
  const { ledger, slug, definition } = project;
  return ledger.caches.setups.get(slug, async () => {
    const source = blobSource(project);
    const blobs: Record<string, Uint8Array> = {};
    for (const digest of Object.values(definition.data)) {
      if (digest) blobs[digest] = shared(await source(digest));
    }
    return {
      definition,
      blobs,
      blocks: blocks ?? (await ledger.workers.run('redrawResamples', { definition })),
    };
  });
}
