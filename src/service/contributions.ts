import type { Validation } from '../api/contributions.ts';
import type { Appended } from '../api/log.ts';
import type { Upload } from '../api/read-upload.ts';
import { checkReveal, checkRevealable, requireContribution, requireOpen } from '../ledger/rules.ts';
import { type OpenProject, requireEntry, requireTeam } from './access.ts';
import { append } from './append.ts';
import { claimedDraft } from './entry-writer.ts';
import { findStanding } from './history.ts';
import type { Attempt } from './once.ts';
import { Refusal } from './refusal.ts';
import { scoreModels } from './scoring.ts';
import { setupOf } from './setups.ts';
import type { ReadClaim, ReadModels } from './workers/tasks.ts';

/** A contribution of a model or two, where trips to a worker and to the database cost more than the scoring. */
const SMALL_BYTES = 2 ** 16;

async function readContribution(
  project: OpenProject,
  upload: Upload,
  scoreToo = false,
): Promise<ReadModels | ReadClaim> {
  return project.ledger.workers.run('readContribution', { setup: await setupOf(project), upload, scoreToo }, [
    upload.bytes,
  ]);
}

export function contribute(project: OpenProject, upload: Upload, attempt?: Attempt): Promise<Appended> {
  const team = requireTeam(project.caller);
  const isSmall = upload.bytes.length <= SMALL_BYTES;
  if (attempt) attempt.optimistic = isSmall;
  return append(project, { needed: 'contributor', attempt }, async () => {
    // The fold decides this too; asking now saves scoring in vain.
    requireOpen(project.state.closed, 'contribution');
    const read = await readContribution(project, upload, isSmall);
    if ('sealed' in read) return claimedDraft(project.definition, team, read);
    const { names, note, warnings, reading } = read;
    const { disclosed, summaries, ...data } = await scoreModels(project, read);
    return {
      action: { type: 'contribution', team, models: names.length, summaries, disclosed, note },
      ...data,
      notes: { warnings, reading },
    };
  });
}

/** Scores nothing: a p-value seen before deciding whether to submit would itself be snooping. */
export async function validate(project: OpenProject, upload: Upload): Promise<Validation> {
  const read = await readContribution(project, upload);
  const rows = project.definition.n;
  if ('sealed' in read) {
    await claimedDraft(project.definition, requireTeam(project.caller), read);
    return { models: read.models, names: [], rows, matchedBy: 'order', warnings: [] };
  }
  const { names, matchedBy, warnings, reading } = read;
  return { models: names.length, names: names.slice(0, 100), rows, matchedBy, warnings, reading };
}

/** The series must open the commitment, and give the sealed summary to the bit. */
export function reveal(
  project: OpenProject,
  { index, upload }: { index: number; upload: Upload },
  attempt?: Attempt,
): Promise<Appended> {
  const { ledger, slug } = project;
  const team = requireTeam(project.caller);
  return append(project, { needed: 'contributor', attempt }, async () => {
    requireEntry(project, index);
    const standing = requireContribution(await findStanding(ledger.db, slug, index), index);
    const { sealed, team: sealer } = standing.contribution;
    if (sealed && sealer !== team)
      throw new Refusal('forbidden', `only ${sealer} may reveal contribution ${index}`);
    checkRevealable(standing, team);
    const input = { setup: await setupOf(project), upload, parts: sealed?.parts ?? [] };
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
    checkReveal(standing, action);
    return { action, ...data, notes: { warnings: read.warnings, reading: read.reading } };
  });
}

export function withdraw(
  project: OpenProject,
  { index, reason }: { index: number; reason: string },
  attempt?: Attempt,
): Promise<Appended> {
  return append(project, { needed: 'owner', attempt }, async () => {
    requireEntry(project, index);
    return { action: { type: 'withdrawal', team: requireTeam(project.caller), contribution: index, reason } };
  });
}
