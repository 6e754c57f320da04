import type { Appended } from '../../../api/log.ts';
import { InputError } from '../../../errors.ts';
import { loadProjectData } from '../../../ledger/search/project-data.ts';
import { requireOpen } from '../../../ledger/search/rules.ts';
import { requireTeam } from '../../auth/access.ts';
import type { OpenProject } from '../../auth/open-project.ts';
import { blobSource } from '../../log/entries.ts';
import { append } from '../../write/append.ts';
import { summaryDraft } from '../../write/draft.ts';
import type { Attempt } from '../../write/idempotency.ts';

/** Adds another project's evidence, as one contribution that rests on the sender's word. */
export function mergeShareFile(project: OpenProject, body: Uint8Array, attempt?: Attempt): Promise<Appended> {
  const { ledger, definition, projectEntry } = project;
  return append(project, { needed: 'contributor', attempt }, async () => {
    requireOpen(project.state.closed, 'contribution');
    const { periods } = await loadProjectData(definition, blobSource(project));
    const { evidence, warnings } = await ledger.workers.run(
      'readEvidence',
      { body, into: { definition, periods } },
      [body],
    );
    if (evidence.imported?.checkpoint?.startsWith(`${projectEntry.origin}\n`)) {
      throw new InputError('the share file comes from this very project');
    }
    return {
      ...(await summaryDraft(definition, requireTeam(project.caller), evidence)),
      notes: { warnings },
    };
  });
}
