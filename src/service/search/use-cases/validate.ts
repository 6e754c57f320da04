import type { Validation } from '../../../api/search/contributions.ts';
import { warned } from '../../../notices.ts';
import type { Upload } from '../../../requests/search/upload.ts';
import { requireTeam } from '../../auth/access.ts';
import { summaryDraft } from '../draft.ts';
import { readInWorker } from '../models/scoring.ts';
import type { OpenSearch } from '../project.ts';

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
