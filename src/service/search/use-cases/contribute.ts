import type { Validation } from '../../../api/search/contributions.ts';
import type { Appended } from '../../../api/search/state.ts';
import { requireOpen } from '../../../ledger/search/rules.ts';
import { warned } from '../../../notices.ts';
import type { Upload } from '../../../requests/search/upload.ts';
import { requireTeam } from '../../auth/access.ts';
import { append } from '../../write/append.ts';
import type { Attempt } from '../../write/idempotency.ts';
import { type SearchDraft, summaryDraft } from '../draft.ts';
import { readInWorker, scoreModels } from '../models/scoring.ts';
import type { OpenSearch } from '../project.ts';
import { writing } from '../writing.ts';

/** A contribution of a model or two, where trips to a worker and to the database cost more than the scoring. */
const SMALL_BYTES = 2 ** 16;

/** The way of every contribution: read it, score it, and append its entry. */
export function contribute(project: OpenSearch, upload: Upload, attempt?: Attempt): Promise<Appended> {
  const team = requireTeam(project.caller);
  const isSmall = upload.bytes.length <= SMALL_BYTES;
  if (attempt) attempt.optimistic = isSmall;

  async function prepare(): Promise<SearchDraft> {
    // The fold decides this too; asking now saves scoring in vain.
    requireOpen(project.state.closed, 'contribution');
    const read = await readInWorker(project, upload, isSmall);
    if ('sealed' in read) return summaryDraft(project.definition, team, read);
    const { labels, note, search, warnings, notices, reading } = read;
    const { disclosed, summaries, ...data } = await scoreModels(project, read);
    return {
      action: { type: 'contribution', team, models: labels.length, summaries, disclosed, note, search },
      ...data,
      notes: { warnings, notices, reading },
    };
  }
  return append(project, { writing, needed: 'contributor', attempt }, prepare);
}

/** Scores nothing: a p-value seen before deciding whether to submit would itself be snooping. */
export async function validate(project: OpenSearch, upload: Upload): Promise<Validation> {
  const read = await readInWorker(project, upload);
  const rows = project.definition.n;
  if ('sealed' in read) {
    await summaryDraft(project.definition, requireTeam(project.caller), read);
    return { models: read.models, names: [], rows, matchedBy: 'order', ...warned([]) };
  }
  const { labels, matchedBy, warnings, notices, reading } = read;
  return {
    models: labels.length,
    names: labels.slice(0, 100).map(({ name }) => name),
    rows,
    matchedBy,
    warnings,
    notices,
    reading,
  };
}
