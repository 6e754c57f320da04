import {
  type Diagnosis,
  type Diagnostics,
  DiagnosticsLog,
  diagnoseModels,
  diagnoseSealed,
} from '../../../analysis/search/verdict/diagnostics.ts';
import type { EntryOf } from '../../../ledger/search/entries.ts';
import { loadLabels } from '../../../ledger/search/series/disclosure.ts';
import { parseEntry } from '../../../ledger/stored.ts';
import { mergeOutlines, type Outline } from '../../../stats/snooping/outline.ts';
import { getBlob } from '../../../store/blobs.ts';
import { getEntry } from '../../../store/log.ts';
import { insertDiagnoses, selectDiagnoses } from '../../../store/search/diagnoses.ts';
import { Shelf } from '../../cache.ts';
import type { SearchHandle } from '../project.ts';
import { scoringContextOf } from './scoring-context.ts';

export const diagnosticsLogs: Shelf<DiagnosticsLog> = new Shelf('present', (log) => 600 * log.size);

/** For an entry that an earlier version wrote. This is done once, since the result is stored. */
async function diagnoseAgain(project: SearchHandle, index: number): Promise<Diagnosis[]> {
  const { ledger, slug, definition } = project;
  const blob = (digest: string) => getBlob(ledger.db, slug, digest);
  const row = await getEntry(ledger.db, slug, index);
  const { disclosed, summaries } = parseEntry<EntryOf<'contribution' | 'reveal'>>(row.body);
  if (!disclosed) return diagnoseSealed(definition, summaries, blob);
  const context = await scoringContextOf(project);
  let outlines: Outline[] = [];
  for (const [k, { sha256 }] of disclosed.series.entries()) {
    const scores = await Promise.all(
      definition.measures.map((measure) => blob(row.scores?.[measure][k] ?? '')),
    );
    outlines = mergeOutlines(
      outlines,
      await ledger.workers.run('outlineChunk', { context, chunk: await blob(sha256), scores }),
    );
  }
  return diagnoseModels(outlines, await loadLabels(disclosed, blob));
}

/** Each measure's diagnostics as of a size that the log has reached. Only what is new since the last call is loaded. */
export function diagnosticsAt(project: SearchHandle, size: number): Promise<Diagnostics[]> {
  const { ledger, slug } = project;
  return ledger.loads.run(`${slug}/diagnostics`, async () => {
    const log = diagnosticsLogs.peek(ledger, slug) ?? new DiagnosticsLog();
    for (const { type, ...entry } of log.size < size
      ? await selectDiagnoses(ledger.db, slug, log.size, size)
      : []) {
      if (!entry.diagnoses && (type === 'contribution' || type === 'reveal')) {
        entry.diagnoses = await diagnoseAgain(project, entry.index);
        await insertDiagnoses(ledger.db, slug, [entry]);
      }
      log.add(entry);
    }
    diagnosticsLogs.set(ledger, slug, log);
    return log.at(size);
  });
}
