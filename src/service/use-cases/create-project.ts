import type { OfAnyKind } from '../../api/kinds.ts';
import { Refusal } from '../../errors.ts';
import { kindOf } from '../../ledger/kinds.ts';
import { parseEntry } from '../../ledger/stored.ts';
import { findProject, insertProject } from '../../store/projects.ts';
import { upsertMember } from '../../store/teams.ts';
import type { ProjectInput } from '../../workers/tasks.ts';
import { type Principal, requireProjectCreator } from '../auth/access.ts';
import { confirmCaller } from '../auth/confirm.ts';
import { type OpenProject, openProject } from '../auth/open-project.ts';
import { KINDS } from '../kinds.ts';
import type { Ledger } from '../ledger.ts';
import { replyAgain } from '../write/append.ts';
import type { Outcome } from '../write/commit.ts';
import { EntryWriter } from '../write/entry-writer.ts';
import { type Attempt, idempotently } from '../write/idempotency.ts';
import { readProject } from './read-projects.ts';

const taken = (slug: string) => new Refusal('conflict', `slug: "${slug}" is taken`);

/** For a preview. Only the creation itself can be sure. */
export async function requireFreeSlug({ db }: Ledger, slug: string): Promise<void> {
  if (await findProject(db, slug, null)) throw taken(slug);
}

/** Creates a project from a JSON request, a table file or a share file. */
export async function createProject(
  { ledger, caller, attempt }: { ledger: Ledger; caller: Principal; attempt?: Attempt },
  input: ProjectInput,
): Promise<OfAnyKind<'createdProject'>> {
  const team = requireProjectCreator(caller);
  const { slug, index, ...notes } = await idempotently<Outcome & { slug: string }>(
    ledger,
    attempt,
    async (remember) => {
      const prepared = await ledger.workers.run('prepareProject', input, [input.bytes]);
      const { pieces, listing, notes } = prepared;
      const kind = kindOf(prepared.definition);
      const { writing, founding } = KINDS[kind];
      const { definition, drafts, committed } = await founding({ ledger, caller, team }, prepared);
      const { slug, title } = definition;
      const handle = { ledger, slug, definition };
      const origin = ledger.identity.signerFor(slug).key.name;

      const action = { type: 'project', team, origin, definition };
      const { writer, outcome } = await ledger.db.transaction(async (tx) => {
        await confirmCaller(tx, caller);
        if (!(await insertProject(tx, { slug, title, kind, ...listing }))) {
          throw taken(slug);
        }
        await upsertMember(tx, slug, { team, role: 'owner' });
        const writer = await EntryWriter.from(tx, handle, writing, null);
        await writer.addAll([{ action, pieces }, ...drafts]);
        await writer.store();
        return { writer, outcome: await remember(tx, { slug, index: drafts.length, ...notes }) };
      });
      await writer.publish();
      await committed?.();
      return outcome;
    },
  );
  const project = await openProject(ledger, caller, slug, 'reader');
  const reply = await replyAgain(project, KINDS[project.kind].writing, { index, ...notes });
  const atBirth: OpenProject = {
    ...project,
    role: 'owner',
    size: index + 1,
    state: parseEntry(reply.receipt.entry).state,
  };
  return { ...(await readProject(atBirth)), ...reply } as OfAnyKind<'createdProject'>;
}
