import type { Appended } from '../../../api/search/entries.ts';
import { InputError } from '../../../errors.ts';
import { requireOpen } from '../../../ledger/search/rules.ts';
import { warned } from '../../../notices.ts';
import { requireTeam } from '../../auth/access.ts';
import { append } from '../../write/append.ts';
import type { Attempt } from '../../write/idempotency.ts';
import { summaryDraft } from '../draft.ts';
import type { OpenSearch } from '../project.ts';
import { projectDataOf } from '../project.ts';
import { writing } from '../writing.ts';

/** Adds another project's evidence, as one contribution that rests on the sender's word. */
export function mergeShareFile(project: OpenSearch, body: Uint8Array, attempt?: Attempt): Promise<Appended> {
  const { ledger, definition, projectEntry } = project;
  return append(project, { writing, needed: 'contributor', attempt }, async () => {
    requireOpen(project.state.closed, 'contribution');
    const { periods } = await projectDataOf(project);
    const { evidence, notices } = await ledger.workers.run(
      'readEvidence',
      { body, into: { definition, periods } },
      [body],
    );
    if (evidence.imported?.checkpoint?.startsWith(`${projectEntry.origin}\n`)) {
      throw new InputError('the share file comes from this very project');
    }
    return {
      ...(await summaryDraft(definition, requireTeam(project.caller), evidence)),
      notes: warned(notices),
    };
  });
}
