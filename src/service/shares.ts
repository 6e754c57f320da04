import type { StateQuery } from '../api/common.ts';
import type { Appended } from '../api/log.ts';
import { claimOf } from '../api/sealed.ts';
import { formatShare, type Share } from '../api/share-file.ts';
import { RuleError, requireOpen } from '../ledger/rules.ts';
import { restoreSummary } from '../ledger/tally.ts';
import { InputError } from '../stats/errors.ts';
import { getEntry } from '../store/log.ts';
import { blobSource, type OpenProject, requireTeam, sizeAsked } from './access.ts';
import { append } from './append.ts';
import { claimedDraft } from './entry-writer.ts';
import { parseStored } from './history.ts';
import type { Attempt } from './once.ts';
import { readProject } from './projects.ts';

const compactDate = (time: string) => time.slice(0, 10).replaceAll('-', '');

/** The counted evidence at some size, in a form from which a search can go on elsewhere. */
export async function readShareFile(project: OpenProject, query: Pick<StateQuery, 'size'>): Promise<string> {
  const { ledger, slug, charter, definition } = project;
  const size = sizeAsked(project, query.size);
  const stored = await getEntry(ledger.db, slug, size - 1);
  const last = parseStored(stored);
  const results: Share['results'] = [];
  let withdrawn = 0;
  for (const measure of definition.measures) {
    const { counted, includingWithdrawn } = last.state.measures[measure] ?? {};
    if (!counted || !includingWithdrawn)
      throw new RuleError('no model counts yet, so there is nothing to share');
    const summary = restoreSummary(counted, await blobSource(project)(counted.draws));
    results.push({ measure, ...claimOf(summary, counted.best.exceedances) });
    withdrawn = includingWithdrawn.models - counted.models + (includingWithdrawn.withdrawnElsewhere ?? 0);
  }
  const settings = await readProject(project);
  return formatShare({
    ...settings,
    initiationDate: settings.initiationDate ?? compactDate(charter.time),
    initiators: settings.initiators ?? charter.team,
    startDate: settings.startDate ?? settings.periods?.[0],
    endDate: settings.endDate ?? settings.periods?.at(-1),
    contributionDate: compactDate(last.time),
    contributors: last.team,
    source: `${charter.origin} at ${size} entries`,
    checkpoint: stored.checkpoint,
    withdrawn,
    results,
  });
}

/** Adds another project's evidence, as one contribution that rests on the sender's word. */
export function importShare(project: OpenProject, body: Uint8Array, attempt?: Attempt): Promise<Appended> {
  const { ledger, definition, charter } = project;
  return append(project, { needed: 'contributor', attempt }, async () => {
    requireOpen(project.state.closed, 'contribution');
    const evidence = await ledger.workers.run('readEvidence', { body, into: definition }, [body]);
    if (evidence.imported?.checkpoint?.startsWith(`${charter.origin}\n`)) {
      throw new InputError('the share file comes from this very project');
    }
    return claimedDraft(definition, requireTeam(project.caller), evidence);
  });
}
