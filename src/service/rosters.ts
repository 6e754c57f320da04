import type { StateQuery } from '../api/common.ts';
import { chooseMeasure } from '../api/describe-state.ts';
import { restoreSummary } from '../ledger/tally.ts';
import { fromUtf8 } from '../log/bytes.ts';
import type { Measure } from '../stats/snooping/inputs.ts';
import { getBlob } from '../store/blobs.ts';
import { lastAmendment, type StoredEntry, selectAbout, streamEntries } from '../store/log.ts';
import { type OpenProject, sizeAsked } from './access.ts';
import { parseStored } from './history.ts';
import { Roster } from './roster.ts';
import { unpackScores } from './score-bytes.ts';

async function extend(roster: Roster, project: OpenProject, size: number): Promise<void> {
  const { ledger, slug, definition } = project;
  const blob = (digest: string) => getBlob(ledger.db, slug, digest);
  const amendments = (await selectAbout(ledger.db, slug, roster.size, size)).filter(
    ({ index }) => index < size,
  );
  const bySubject = (type: string) =>
    new Map<number | null, StoredEntry>(
      amendments.filter((each) => each.type === type).map((each) => [each.subject, each]),
    );
  const [withdrawals, reveals] = [bySubject('withdrawal'), bySubject('reveal')];

  for await (const original of streamEntries(ledger.db, slug, roster.size, size)) {
    if (original.type !== 'contribution' || withdrawals.has(original.index)) continue;
    // Revealed models take the place that their sealed summary had.
    const stored = reveals.get(original.index) ?? original;
    const entry = parseStored(stored);
    if (entry.type !== 'contribution' && entry.type !== 'reveal') continue;
    const from = { entry: original.index, team: entry.team };
    const tally = entry.summaries[roster.measure];
    if (entry.disclosed) {
      const names: string[] = JSON.parse(fromUtf8(await blob(entry.disclosed.names)));
      for (const digest of stored.scores?.[roster.measure] ?? []) {
        const scores = unpackScores(await blob(digest), definition.B);
        roster.addModels(from, names.splice(0, scores.v.length), scores);
        roster.scoreBlobs.push(digest);
      }
    } else if (tally) {
      roster.addSealed(from, restoreSummary(tally, await blob(tally.draws)));
    }
  }
  roster.size = size;
}

/** Lends `read` the roster at the size asked. Only what is new since the last call is loaded. */
export async function withRoster<Result>(
  project: OpenProject,
  query: StateQuery,
  read: (roster: Roster) => Result,
): Promise<Result> {
  const { caches, rosterTurns, db } = project.ledger;
  const measure: Measure = chooseMeasure(project.definition, query.measure);
  const size = sizeAsked(project, query.size);
  // A withdrawal or a reveal changes what came before it, so it starts a new roster.
  const latest = `${project.slug}/${measure}/${await lastAmendment(db, project.slug, size)}`;
  return rosterTurns.take(latest, async () => {
    const isPast = query.size !== undefined && (caches.rosters.peek(latest)?.size ?? 0) > size;
    const key = isPast ? `${latest}/${size}` : latest;
    const roster = caches.rosters.peek(key) ?? new Roster(project.definition, measure);
    if (roster.size < size) {
      // Out of the cache while it grows, so that a failure cannot leave half of a contribution in it.
      caches.rosters.delete(key);
      await extend(roster, project, size);
      caches.rosters.set(key, roster);
    }
    return read(roster);
  });
}
