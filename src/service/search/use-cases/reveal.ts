import type { Appended } from '../../../api/search/state.ts';
import { Refusal } from '../../../errors.ts';
import { checkReveal, checkRevealable, requireContribution } from '../../../ledger/search/rules.ts';
import { warned } from '../../../notices.ts';
import type { Upload } from '../../../requests/search/upload.ts';
import { requireTeam } from '../../auth/access.ts';
import { requireEntry } from '../../log/entries.ts';
import { append } from '../../write/append.ts';
import type { Attempt } from '../../write/idempotency.ts';
import { scoreModels } from '../models/scoring.ts';
import { scoringContextOf } from '../models/scoring-context.ts';
import type { OpenSearch } from '../project.ts';
import { findHistory } from '../project.ts';
import { writing } from '../writing.ts';

/** The series must open the commitment, and give the sealed summary to the bit. */
export function reveal(
  project: OpenSearch,
  { index, upload }: { index: number; upload: Upload },
  attempt?: Attempt,
): Promise<Appended> {
  const { ledger, slug } = project;
  const team = requireTeam(project.caller);
  return append(project, { writing, needed: 'contributor', attempt }, async () => {
    requireEntry(project, index);
    const history = requireContribution(await findHistory(ledger.db, slug, index), index);
    const { sealed, team: sealer } = history.contribution;
    if (sealed && sealer !== team)
      throw new Refusal('forbidden', `only ${sealer} may reveal contribution ${index}`);
    checkRevealable(history, team);
    const input = {
      context: await scoringContextOf(project),
      upload,
      parts: sealed?.parts ?? [],
      closed: project.state.closed,
    };
    const read = await ledger.workers.run('readReveal', input, [upload.bytes]);
    const { disclosed, summaries, ...data } = await scoreModels(project, read);
    const action = {
      type: 'reveal',
      team,
      contribution: index,
      salts: read.salts,
      summaries,
      disclosed,
    } as const;
    // Before any series is stored: a refused reveal must not publish them.
    checkReveal(history, action);
    return { action, ...data, notes: { ...warned(read.notices), reading: read.reading } };
  });
}
