import { checkStoredSize } from '../../../analysis/search/trials/stored.ts';
import { InputError } from '../../../errors.ts';
import type { Format } from '../../../ledger/formats.ts';
import { searchPart } from '../../../ledger/search/definition.ts';
import { loadProjectData } from '../../../ledger/search/project-data.ts';
import { getBlob } from '../../../store/blobs.ts';
import type { NeedsModels, TestRun } from '../../../workers/test-tasks.ts';
import { blobSource } from '../../log/entries.ts';
import type { ReadProject } from '../../reads/run-read.ts';
import { withModelTable } from './model-tables.ts';

/** Runs a test on the search periods of every disclosed model that a project counts. */
export async function runOnStoredTrials(
  project: ReadProject,
  job: NeedsModels & { name: string; recordIn?: Format },
): Promise<TestRun> {
  const { ledger, slug, definition, reader } = project;
  const { labels, digests, sealed } = await withModelTable(project, {}, (table) => ({
    labels: table.rows.map(({ name, entry }) => ({ name, entry })),
    digests: table.chunks.map(({ series }) => series),
    sealed: table.sealed,
  }));
  if (labels.length === 0)
    throw new InputError('project: counts no disclosed model, and this test needs their series');
  const layout = searchPart(definition);
  checkStoredSize(labels.length * layout.n, job.recordIn ? 'recorded' : 'run');
  // The series are loaded inside the lane, so that waiting readers hold none of them.
  return ledger.lanes.workers.run(reader, async () => {
    const chunks: Uint8Array[] = [];
    for (const digest of digests) {
      reader.signal.throwIfAborted();
      chunks.push(await getBlob(ledger.db, slug, digest));
    }
    const input = {
      ...job,
      data: await loadProjectData(definition, blobSource(project)),
      layout,
      labels,
      chunks,
      sealed,
      hasHoldout: Boolean(definition.holdout),
      isAdaptive: Boolean(project.state.adaptive),
    };
    return ledger.workers.run('runStoredTrials', input, chunks, reader.signal);
  });
}
