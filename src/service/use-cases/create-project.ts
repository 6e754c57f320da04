import type { CreatedProject } from '../../api/search/projects.ts';
import { Refusal } from '../../errors.ts';
import type { Definition } from '../../ledger/search/definition.ts';
import { parseEntry } from '../../ledger/stored.ts';
import { insertProject } from '../../store/projects.ts';
import { upsertMember } from '../../store/teams.ts';
import type { ProjectInput } from '../../workers/search/project-tasks.ts';
import { type Principal, requireProjectCreator } from '../auth/access.ts';
import { confirmCaller } from '../auth/confirm.ts';
import { type OpenProject, openProject } from '../auth/open-project.ts';
import type { Ledger } from '../ledger.ts';
import { scoringContextOf } from '../search/models/scoring-context.ts';
import { replyAgain } from '../write/append.ts';
import type { Outcome } from '../write/commit.ts';
import { type Notes, summaryDraft } from '../write/draft.ts';
import { EntryWriter } from '../write/entry-writer.ts';
import { type Attempt, idempotently } from '../write/idempotency.ts';
import { readProject } from './read-projects.ts';

/** From a JSON request, a table file, or from a share file, whose results then become the first contribution. */
export async function createProject(
  { ledger, caller, attempt }: { ledger: Ledger; caller: Principal; attempt?: Attempt },
  input: ProjectInput,
): Promise<CreatedProject> {
  const team = requireProjectCreator(caller);
  const { slug, index, ...notes } = await idempotently<Outcome & { slug: string }>(
    ledger,
    attempt,
    async (remember) => {
      const { definition, pieces, listing, blocks, notes, evidence } = await ledger.workers.run(
        'prepareProject',
        input,
        [input.bytes],
      );
      const { slug, title } = definition;
      const handle = { ledger, slug, definition };
      const origin = ledger.identity.signerFor(slug).key.name;
      const first = evidence && (await summaryDraft(definition, team, evidence));
      const { writer, outcome } = await ledger.db.transaction(async (tx) => {
        await confirmCaller(tx, caller);
        if (!(await insertProject(tx, { slug, title, ...listing }))) {
          throw new Refusal('conflict', `slug: "${slug}" is taken`);
        }
        await upsertMember(tx, slug, { team, role: 'owner' });
        const writer = await EntryWriter.from(tx, handle, null);
        await writer.add({ action: { type: 'project', team, origin, definition }, pieces });
        if (first) await writer.add(first);
        await writer.store();
        return { writer, outcome: await remember(tx, { slug, index: first ? 1 : 0, ...notes }) };
      });
      await writer.publish();
      await scoringContextOf(handle, blocks);
      return outcome;
    },
  );
  const project = await openProject(ledger, caller, slug, 'reader');
  const reply = await replyAgain(project, { index, ...notes });
  const atBirth: OpenProject = {
    ...project,
    role: 'owner',
    size: index + 1,
    state: parseEntry(reply.receipt.entry).state,
  };
  return { ...(await readProject(atBirth)), ...reply };
}

/** What createProject would fix, with nothing stored. */
export async function previewProject(
  ledger: Ledger,
  input: ProjectInput,
): Promise<Notes & { definition: Definition; periods?: readonly string[] }> {
  const { definition, periods, notes } = await ledger.workers.run('prepareProject', input, [input.bytes]);
  return { definition, periods, ...notes };
}
