import { type ScoringContext, shared } from '../../../workers/search/scoring-context.ts';
import type { OpenProject } from '../../auth/open-project.ts';
import { blobSource } from '../../log/entries.ts';

/** Loads what workers need to score for a project. `blocks` saves drawing the resamples again. */
export function scoringContextOf(
  project: Pick<OpenProject, 'ledger' | 'slug' | 'definition'>,
  blocks?: Uint8Array,
): Promise<ScoringContext> {
  const { ledger, slug, definition } = project;
  return ledger.caches.scoringContexts.get(slug, async () => {
    const source = blobSource(project);
    const blobs: Record<string, Uint8Array> = {};
    for (const digest of Object.values(definition.data)) {
      if (digest) blobs[digest] = shared(await source(digest));
    }
    return {
      definition,
      blobs,
      blocks: blocks ?? (await ledger.workers.run('loadResamples', { definition })),
    };
  });
}
