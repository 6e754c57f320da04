import { LRUCache } from 'lru-cache';
import type { Definition } from '../../ledger/search/definition.ts';
import { searchPart } from '../../ledger/search/definition.ts';
import { loadProjectData } from '../../ledger/search/project-data.ts';
import type { Destination } from '../../ledger/search/series/batch.ts';
import { type Resamples, resamplesFromBlocks } from '../../stats/resampling/stationary.ts';
import { Outliner } from '../../stats/snooping/outline.ts';
import { createScorer, type Scorer } from '../../stats/snooping/scoring/scorer.ts';

/** What a worker needs to score for one project. The arrays are shared memory, so sending it copies little. */
export interface ScoringContext {
  definition: Definition;
  blobs: Record<string, Uint8Array>;
  blocks: Uint8Array;
}

export function shared(bytes: Uint8Array): Uint8Array {
  const copy = new Uint8Array(new SharedArrayBuffer(bytes.length));
  copy.set(bytes);
  return copy;
}

interface LoadedContext extends Destination {
  resamples(): Resamples;
  scorer(): Scorer;
  outliner(): Outliner;
}

const loadedContexts = new LRUCache<string, LoadedContext>({ max: 4 });

/** Unpacks a context once in each worker. */
export async function loadContext({ definition, blobs, blocks }: ScoringContext): Promise<LoadedContext> {
  const { n, B } = searchPart(definition);
  const key = JSON.stringify(definition);
  let loaded = loadedContexts.get(key);
  if (!loaded) {
    const project = await loadProjectData(definition, async (digest) => blobs[digest]);
    let scorer: Scorer | undefined;
    let outliner: Outliner | undefined;
    const resamples = () => resamplesFromBlocks(n, B, new Uint32Array(blocks.buffer));
    loaded = {
      ...project,
      layout: definition,
      resamples,
      outliner: () => (outliner ??= new Outliner(project.study, definition.finalists)),
      scorer: () => (scorer ??= createScorer(project.study, resamples())),
    };
    loadedContexts.set(key, loaded);
  }
  return loaded;
}
