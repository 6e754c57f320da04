import type { StateQuery } from '../../../api/common.ts';
import type { Appended } from '../../../api/search/state.ts';
import { InputError, RuleError } from '../../../errors.ts';
import { toSentSummary } from '../../../exchange/search/sent-summary.ts';
import { formatShare, type Share } from '../../../exchange/search/share-file.ts';
import { has } from '../../../ledger/formats.ts';
import { searchPart } from '../../../ledger/search/definition.ts';
import type { Entry } from '../../../ledger/search/entries.ts';
import { requireOpen } from '../../../ledger/search/rules.ts';
import { loadSummary } from '../../../ledger/search/summaries/stored-summary.ts';
import { parseEntry } from '../../../ledger/stored.ts';
import { utf8 } from '../../../log/bytes.ts';
import { warned } from '../../../notices.ts';
import { HELD_COLUMNS } from '../../../stats/snooping/study/define.ts';
import { getEntry } from '../../../store/log.ts';
import { requireTeam } from '../../auth/access.ts';
import { blobSource, sizeAsked } from '../../log/entries.ts';
import { append } from '../../write/append.ts';
import type { Attempt } from '../../write/idempotency.ts';
import { summaryDraft } from '../draft.ts';
import type { OpenSearch } from '../project.ts';
import { projectDataOf } from '../project.ts';
import { writing } from '../writing.ts';
import { describe } from './read-project.ts';

const compactDate = (time: string) => time.slice(0, 10).replaceAll('-', '');

/** The counted evidence at some size, in a form from which a search can go on elsewhere. */
export async function readShareFile(
  project: OpenSearch,
  query: Pick<StateQuery, 'size'>,
): Promise<Uint8Array> {
  const { ledger, slug, projectEntry, definition } = project;
  const size = sizeAsked(project, query.size);
  const stored = await getEntry(ledger.db, slug, size - 1);
  const last = parseEntry<Entry>(stored.body);
  const results: Share['results'] = [];
  let withdrawn = 0;
  for (const measure of definition.measures) {
    const { counted, includingWithdrawn } = last.state.measures[measure] ?? {};
    if (!counted || !includingWithdrawn)
      throw new RuleError('no model counts yet, so there is nothing to share');
    const summary = loadSummary(counted, await blobSource(project)(counted.draws));
    results.push({ measure, ...toSentSummary(summary, counted.best.exceedances) });
    withdrawn = includingWithdrawn.models - counted.models + (includingWithdrawn.withdrawnElsewhere ?? 0);
  }
  const { n } = searchPart(definition);
  const { holdout = 0, T } = definition;
  const whole = { ...(await describe(project)), contact: project.contact ?? undefined };
  const [benchmark, target, riskFree] = HELD_COLUMNS.map((name) => whole[name]?.slice(0, n));
  const settings = {
    ...whole,
    benchmark,
    target,
    riskFree,
    periods: whole.periods?.slice(0, n),
    T: T - holdout,
  };
  const text = formatShare({
    ...settings,
    visibility: project.visibility,
    headline: definition.headlineTest,
    initiationDate: settings.initiationDate ?? compactDate(projectEntry.time),
    initiators: settings.initiators ?? projectEntry.team,
    startDate: settings.startDate ?? settings.periods?.[0],
    endDate: (holdout ? undefined : settings.endDate) ?? settings.periods?.at(-1),
    contributionDate: compactDate(last.time),
    contributors: last.team,
    // An import puts this in its entry. Where a log holds no words of ours, the checkpoint alone gives the size.
    source: has(definition, 'conclusion') ? `${projectEntry.origin} at ${size} entries` : projectEntry.origin,
    checkpoint: stored.checkpoint,
    withdrawn,
    search: last.state.adaptive && 'adaptive',
    held: holdout
      ? `This file has the search periods only, and leaves out the ${holdout} that are held`
      : undefined,
    results,
  });
  return utf8(text);
}

/** Adds another project's evidence, as one contribution that rests on the sender's word. */
export function mergeShareFile(project: OpenSearch, body: Uint8Array, attempt?: Attempt): Promise<Appended> {
  const { ledger, definition, projectEntry } = project;
  return append(project, { writing, needed: 'contributor', attempt }, async () => {
    requireOpen(project.state.closed, 'contribution');
    const { periods } = await projectDataOf(project);
    const { evidence, notices } = await ledger.workers.run(
      'readEvidence',
      { body, into: { definition, periods, visibility: project.visibility } },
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
