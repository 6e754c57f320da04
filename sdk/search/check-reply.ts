import { headlineOf, verdictFor } from '../../src/analysis/search/state.ts';
import type { Page } from '../../src/api/common.ts';
import type { Project } from '../../src/api/search/projects.ts';
import type { Appended, EntryRow } from '../../src/api/search/state.ts';
import { VerificationError } from '../../src/errors.ts';
import type { Entry } from '../../src/ledger/search/entries.ts';
import { errorFor } from '../errors.ts';
import { projectPath, type Transport } from '../transport.ts';

/** A repeat of a contribution that has since been withdrawn would look like success, and count for nothing. */
async function requireCounted(http: Transport, slug: string, index: number): Promise<void> {
  const { items } = await http.json<Page<EntryRow>>({
    path: projectPath(slug, 'entries'),
    query: { offset: index, limit: 1 },
  });
  if (items[0]?.status !== 'withdrawn') return;
  const detail = `this was already sent as entry ${index}, which has been withdrawn; to add it again, give a new idempotency key`;
  throw errorFor({ type: 'about:blank', title: 'Conflict', status: 409, detail, code: 'already-withdrawn' });
}

export async function checkReply(
  { state, replayed }: Appended & { replayed: boolean },
  entry: Entry,
  { http, slug, project }: { http: Transport; slug: string; project(): Promise<Project> },
): Promise<void> {
  const settings = entry.type === 'project' ? entry.definition : await project();
  const signed = headlineOf(settings, entry.state);
  const verdict = verdictFor(settings, entry.state, { diagnostics: [] });
  // A server of the first release sends no verdict.
  const shown = state.verdict ?? verdict;
  if (signed.pValue !== state.pValue || signed.models !== state.models || verdict.pValue !== shown.pValue)
    throw new VerificationError(`the reply shows another state than the one signed in entry ${entry.index}`);
  if (replayed && entry.type === 'contribution') await requireCounted(http, slug, entry.index);
}
