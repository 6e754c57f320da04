import type { Snapshot } from '../../../analysis/forward/state.ts';
import { type Page, pageIn, pageOf } from '../../../api/common.ts';
import type { PostedOutcome, RoundDetail, RoundRow, RoundsQuery } from '../../../api/forward/details.ts';
import { Refusal } from '../../../errors.ts';
import type { Posting } from '../../../ledger/forward/book.ts';
import { BENCHMARK } from '../../../ledger/forward/entries.ts';
import { outcomeReader } from '../../../ledger/forward/round-data.ts';
import { valuesOf } from '../../../ledger/forward/values.ts';
import { cellCount } from '../../../stats/forward/study.ts';
import { count } from '../../../wording.ts';
import { blobSource } from '../../log/entries.ts';
import { describeParts, fitted, roundHeading, roundsIn } from '../details.ts';
import { type Counted, countedPredictions } from '../predictions.ts';
import type { OpenForward } from '../project.ts';
import { snapshotAt } from '../state.ts';

function rowReader(
  project: OpenForward,
  snapshot: Snapshot,
): (round: number, counted: Counted) => Promise<RoundRow> {
  const { series, input } = project.definition;
  const read = outcomeReader(project.definition, blobSource(project));
  async function posted(posting: Posting): Promise<PostedOutcome> {
    const { values, riskFree } = await read(posting);
    return {
      entry: posting.entry,
      values: valuesOf({ series }, values),
      riskFree: input === 'weight' ? riskFree : undefined,
    };
  }
  return async (round, counted) => {
    const [present, first] = [snapshot.book.outcomes[round], snapshot.book.firstOutcomes[round]];
    return {
      ...roundHeading(snapshot, round),
      sent: counted.size - Number(counted.has(BENCHMARK)),
      outcome: present ? await posted(present) : null,
      asFirstPosted: first === present ? undefined : await posted(first),
    };
  };
}

export async function listRounds(project: OpenForward, query: RoundsQuery): Promise<Page<RoundRow>> {
  const snapshot = await snapshotAt(project, query.size);
  const { book } = snapshot;
  const page = fitted(query, project.definition.series.length + 10 * book.entrants.length);
  const rounds = roundsIn(snapshot, page);
  const countedIn = await countedPredictions(project, snapshot, {
    first: page.offset,
    last: rounds.at(-1) ?? -1,
  });
  const rowOf = rowReader(project, snapshot);
  const items: RoundRow[] = [];
  for (const round of rounds) items.push(await rowOf(round, countedIn(round)));
  return pageOf(items, book.rounds.length, page);
}

/** The query's page is one of its entrants. */
export async function readRound(
  project: OpenForward,
  round: number,
  query: RoundsQuery,
): Promise<RoundDetail> {
  const { definition } = project;
  const snapshot = await snapshotAt(project, query.size);
  const { book } = snapshot;
  if (round >= book.rounds.length)
    throw new Refusal(
      'not-found',
      `there is no round ${round}: the schedule has ${count(book.rounds.length, 'round')}, counted from 0`,
    );
  const counted = (await countedPredictions(project, snapshot, { first: round, last: round }))(round);
  const benchmark = { name: BENCHMARK, team: counted.get(BENCHMARK)?.team ?? null };
  const senders = [...(definition.benchmark === 'sent' ? [benchmark] : []), ...book.entrants];
  const page = pageIn(senders, fitted(query, cellCount(definition)));
  const parts = await describeParts(
    project,
    snapshot,
    page.items.map(({ name }) => ({ round, name, stored: counted.get(name) })),
  );
  const row = await rowReader(project, snapshot)(round, counted);
  const isOpen = row.status === 'open' && !snapshot.state.closed;
  return {
    ...row,
    waiting: isOpen ? senders.map(({ name }) => name).filter((name) => !counted.has(name)) : [],
    predictions: { ...page, items: page.items.map(({ name, team }, k) => ({ name, team, ...parts[k] })) },
  };
}
