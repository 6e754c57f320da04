import { previewOf } from '../../analysis/search/closing.ts';
import type { HeldPeriods } from '../../analysis/search/holdout/held-periods.ts';
import type { ClosingPreview } from '../../api/search/closing.ts';
import type { BlobSource } from '../../ledger/blob.ts';
import type { Action, LedgerState } from '../../ledger/search/entries.ts';
import { loadFinal } from '../../ledger/search/holdout/finalists.ts';
import { isOpen, loadHeldColumns } from '../../ledger/search/holdout/held.ts';
import { checkHeldReduction, type Reduction } from '../../ledger/search/panel.ts';
import { requireOpen } from '../../ledger/search/rules.ts';
import { HELD_COLUMNS, type HeldColumns } from '../../stats/snooping/study/define.ts';
import { getBlob } from '../../store/blobs.ts';
import type { Sql } from '../../store/connect/database.ts';
import { heldName } from '../../store/pieces.ts';
import type { SearchDraft } from './draft.ts';
import { scoringContextOf } from './models/scoring-context.ts';
import { earlierEntries, type OpenSearch, projectDataOf, type SearchHandle } from './project.ts';

// The server reads held values only through this file.

function heldBlobSource({ slug }: SearchHandle, db: Sql): BlobSource {
  return (digest) => getBlob(db, slug, heldName(digest));
}

/** Where the held blobs come from, if this state has opened them. */
export function openedBlobs(
  project: SearchHandle,
  state: Pick<LedgerState, 'holdout'>,
): BlobSource | undefined {
  return isOpen(state) ? heldBlobSource(project, project.ledger.db) : undefined;
}

/** The benchmark, target and risk-free rate over every period that may be read now. */
export async function readableColumns(
  project: OpenSearch,
): Promise<Partial<Record<keyof HeldColumns, number[]>>> {
  const { study } = await projectDataOf(project);
  const heldBlob = openedBlobs(project, project.state);
  const held = heldBlob && (await loadHeldColumns(project.definition, heldBlob));
  return Object.fromEntries(
    HELD_COLUMNS.flatMap((name) => (study[name] ? [[name, [...study[name], ...(held?.[name] ?? [])]]] : [])),
  );
}

/** Says only whether a submission's held periods are the project's, which its sender must have had in order to reduce them. */
export async function checkHeldPanel(project: SearchHandle, stated: Reduction | undefined): Promise<void> {
  const { definition, ledger } = project;
  if (!definition.panel || !definition.holdout) return;
  const { benchmark } = await loadHeldColumns(definition, heldBlobSource(project, ledger.db));
  checkHeldReduction(stated, benchmark);
}

export async function heldPeriodsOf(project: OpenSearch): Promise<HeldPeriods | undefined> {
  const { definition } = project;
  if (!definition.holdout) return undefined;
  const { periods = [] } = await projectDataOf(project);
  return { search: periods.slice(0, -definition.holdout), held: periods.slice(-definition.holdout) };
}

export async function previewClosing(project: OpenSearch): Promise<ClosingPreview> {
  const { ledger, definition, size } = project;
  requireOpen(project.state.closed, 'closing');
  const { histories, blob } = earlierEntries(project, ledger.db, size);
  return { size, ...(await previewOf(definition, [...(await histories())], blob)) };
}

/** With a holdout, the closing also opens it and tests the finalists, all in its one transaction. */
export async function closingDraft(
  project: OpenSearch,
  action: Extract<Action, { type: 'closing' }>,
): Promise<SearchDraft> {
  const { ledger, slug, definition } = project;
  requireOpen(project.state.closed, 'closing');
  if (!definition.holdout) return { action };
  const context = await scoringContextOf(project);
  return {
    action,
    // This runs under the lock, so that no contribution can arrive between the choice of finalists and the entry.
    async complete(earlier, tx) {
      const sources = {
        blob: (digest: string) => getBlob(tx, slug, digest),
        heldBlob: heldBlobSource(project, tx),
      };
      const final = await loadFinal(definition, [...(await earlier.histories())], sources);
      return { ...action, holdout: await ledger.workers.run('testHoldout', { context, final }) };
    },
  };
}
