import { type ScoringContext, shared } from '../../../workers/search/scoring-context.ts';
import { Shelf } from '../../cache.ts';
import { blobSource } from '../../log/entries.ts';
import type { SearchHandle } from '../project.ts';

const scoringContexts = new Shelf<ScoringContext>(
  'present',
  ({ blocks, definition }) => blocks.byteLength + 40 * definition.n,
);

/** Loads what workers need to score for a project. `blocks` saves drawing the resamples again. */
export function scoringContextOf(project: SearchHandle, blocks?: Uint8Array): Promise<ScoringContext> {
  const { ledger, slug, definition } = project;
  return scoringContexts.get(ledger, slug, async () => {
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
