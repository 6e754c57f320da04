import { LRUCache } from 'lru-cache';
import { type Definition, loadProjectData, type ProjectData } from '../../ledger/definition.ts';
import { resamplesFromBlocks } from '../../stats/resampling/stationary.ts';
import { createScorer, type Scorer } from '../../stats/snooping/scorer.ts';

/** What a worker needs to score for one project. The arrays are shared memory, so sending it copies little. */
export interface Setup {
  definition: Definition;
  blobs: Record<string, Uint8Array>;
  blocks: Uint8Array;
}

export function shared(bytes: Uint8Array): Uint8Array {
  const copy = new Uint8Array(new SharedArrayBuffer(bytes.length));
  copy.set(bytes);
  return copy;
}

interface Workbench extends ProjectData {
  scorer(): Scorer;
}

const workbenches = new LRUCache<string, Workbench>({ max: 4 });

/** Unpacks a setup once in each worker. */
export async function workbenchFor({ definition, blobs, blocks }: Setup): Promise<Workbench> {
  const { n, B, input, measures, data, resamples } = definition;
  const key = JSON.stringify([n, B, input, measures, data, resamples]);
  let workbench = workbenches.get(key);
  if (!workbench) {
    const project = await loadProjectData(definition, async (digest) => blobs[digest]);
    let scorer: Scorer | undefined;
    workbench = {
      ...project,
      scorer: () =>
        (scorer ??= createScorer(project.study, resamplesFromBlocks(n, B, new Uint32Array(blocks.buffer)))),
    };
    workbenches.set(key, workbench);
  }
  return workbench;
}
