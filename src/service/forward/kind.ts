import { previewOf } from '../../analysis/forward/closing.ts';
import type { StateQuery } from '../../api/common.ts';
import type { ForwardProjectRow } from '../../api/forward/projects.ts';
import type { ForwardClosingPreview, ForwardEntryRow } from '../../api/forward/state.ts';
import type { Listing } from '../../api/projects.ts';
import { InputError, Refusal } from '../../errors.ts';
import type { Definition } from '../../ledger/forward/definition.ts';
import type { ActionOf, Entry } from '../../ledger/forward/entries.ts';
import { requireOpen } from '../../ledger/forward/rules.ts';
import type { PreparedForward } from '../../workers/forward/project-tasks.ts';
import { openProject } from '../auth/open-project.ts';
import { readCheckpoint } from '../log/proofs.ts';
import type { Creator, Founding } from '../write/draft.ts';
import type { OpenForward } from './project.ts';
import { readState, requireMeasure, snapshotAt } from './state.ts';
import type { ForwardDraft } from './writing.ts';

export { deadlines } from './deadlines.ts';
export { mayReadShut } from './secrecy.ts';
export { readState } from './state.ts';
export { writing } from './writing.ts';

/** The search that a test follows, as its log stands now. The creator must be able to read it. */
async function followed({ ledger, caller }: Creator, slug: string): Promise<Definition['from']> {
  const search = await openProject(ledger, caller, slug, 'reader').catch((error) => {
    throw error instanceof Refusal && error.kind === 'not-found'
      ? new InputError(`from: ${error.message}`)
      : error;
  });
  if (search.kind === 'forward') throw new InputError(`from: "${slug}" is a forward test, and not a search`);
  const [origin, , root] = (await readCheckpoint(search)).split('\n');
  return { slug, origin, size: search.size, root };
}

export async function founding(
  creator: Creator,
  { definition, listing }: PreparedForward,
): Promise<Founding> {
  const from = listing.follows === undefined ? undefined : await followed(creator, listing.follows);
  const complete: Definition = { ...definition, from };
  return { definition: complete, drafts: [] };
}

export async function previewClosing(project: OpenForward): Promise<ForwardClosingPreview> {
  const snapshot = await snapshotAt(project);
  requireOpen(snapshot.book);
  return previewOf(snapshot);
}

export async function closingDraft(project: OpenForward, action: ActionOf<'closing'>): Promise<ForwardDraft> {
  const { warnings, notices } = await previewClosing(project);
  return { action, notes: { warnings, notices } };
}

export async function rowOf(project: OpenForward, listing: Listing): Promise<ForwardProjectRow> {
  const { kind, measure, seats, rounds, next, evidence, pValue, verdict, entrants } = await readState(
    project,
    {},
  );
  const { definition, projectEntry } = project;
  return {
    ...listing,
    ...{ kind, input: definition.input, measure, seats, rounds, next, evidence, pValue, verdict },
    owner: projectEntry.team,
    entrants: entrants.length,
  };
}

export async function describe({ definition }: OpenForward): Promise<Definition> {
  return definition;
}

export async function headlinesAfter(
  project: OpenForward,
  entries: Entry[],
  { measure }: StateQuery,
): Promise<Pick<ForwardEntryRow, 'after'>[]> {
  requireMeasure(project, measure);
  return entries.map(({ kind, state: { entrants, scored, evidence, pValue, asFirstPosted } }) => ({
    after: { kind, entrants, scored, evidence, pValue, asFirstPosted },
  }));
}
