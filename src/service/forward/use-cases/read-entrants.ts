import { courseOf } from '../../../analysis/forward/course.ts';
import { entrantStandings, type Snapshot } from '../../../analysis/forward/state.ts';
import { type Page, pageIn, pageOf } from '../../../api/common.ts';
import type {
  CourseQuery,
  EntrantDetail,
  EntrantRow,
  ForwardCourse,
  RoundsQuery,
} from '../../../api/forward/details.ts';
import { Refusal } from '../../../errors.ts';
import { cellCount } from '../../../stats/forward/study.ts';
import { quote } from '../../../wording.ts';
import { describeParts, fitted, roundHeading, roundsIn } from '../details.ts';
import { countedPredictions } from '../predictions.ts';
import type { OpenForward } from '../project.ts';
import { snapshotAt } from '../state.ts';

function entrantRows(snapshot: Snapshot): EntrantRow[] {
  return entrantStandings(snapshot).map((standing, seat) => {
    const { entry, params, note } = snapshot.book.entrants[seat];
    return { ...standing, entry, params, note };
  });
}

export async function listEntrants(project: OpenForward, query: RoundsQuery): Promise<Page<EntrantRow>> {
  return pageIn(entrantRows(await snapshotAt(project, query.size)), query);
}

/** The query's page is one of its rounds. */
export async function readEntrant(
  project: OpenForward,
  name: string,
  query: RoundsQuery,
): Promise<EntrantDetail> {
  const snapshot = await snapshotAt(project, query.size);
  const { book } = snapshot;
  const seat = book.seatOf(name);
  if (seat === undefined) throw new Refusal('not-found', `there is no entrant ${quote(name)}`);
  const { team } = book.entrants[seat];
  // One blob may hold the predictions of all the team's entrants.
  const teammates = book.entrants.filter((entrant) => entrant.team === team).length;
  const page = fitted(query, cellCount(project.definition) * Math.ceil(teammates / 4));
  const rounds = roundsIn(snapshot, page);
  const countedIn = await countedPredictions(project, snapshot, {
    first: page.offset,
    last: rounds.at(-1) ?? -1,
    team,
  });
  const parts = await describeParts(
    project,
    snapshot,
    rounds.map((round) => ({ round, name, stored: countedIn(round).get(name) })),
  );
  const items = rounds.map((round, k) => ({ ...roundHeading(snapshot, round), ...parts[k] }));
  return { ...entrantRows(snapshot)[seat], rounds: pageOf(items, book.rounds.length, page) };
}

export async function readCourse(
  project: OpenForward,
  { size, points }: CourseQuery,
): Promise<ForwardCourse> {
  return courseOf(await snapshotAt(project, size), points);
}
