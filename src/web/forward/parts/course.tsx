import type { Child } from 'hono/jsx';
import { type ForwardDetails, POINTS } from '../../../analysis/forward/details.ts';
import { Shelf } from '../../../service/cache.ts';
import type { ReadForward } from '../../../service/forward/project.ts';
import { readState } from '../../../service/forward/state.ts';
import { readCourse } from '../../../service/forward/use-cases/read-entrants.ts';
import { CourseFigures, type Drawings, drawCourse } from '../figures.tsx';
import type { View } from '../view.tsx';

const drawn = new Shelf<Drawings>('asked', ({ advantage }) => 4 * advantage.wide.length);

/** The figures of these entrants, the first few in colour. `together` adds the evidence of the whole test. */
export async function courseFigures(
  { project, state }: View,
  names: readonly string[],
  together: boolean,
): Promise<Child> {
  const { ledger, slug, definition } = project;
  const { size, rounds, seats, asFirstPosted } = state;
  if (rounds.scored === 0 || names.length === 0) return null;
  const key = `${slug}/${size}/${together ? '' : names[0]}`;
  let drawings = drawn.peek(ledger, key);
  if (!drawings) {
    const course = await readCourse(project, { size, points: POINTS });
    const byName = new Map(course.entrants.map((entrant) => [entrant.name, entrant]));
    drawings = drawCourse(
      definition,
      { ...course, entrants: names.flatMap((name) => byName.get(name) ?? []) },
      together,
    );
    drawn.set(ledger, key, drawings);
  }
  return (
    <CourseFigures
      drawings={drawings}
      seats={seats}
      scored={rounds.scored}
      isCorrected={Boolean(asFirstPosted)}
    />
  );
}

export async function reportDetails(project: ReadForward): Promise<ForwardDetails> {
  const { size } = project;
  return {
    state: await readState(project, { size }),
    course: await readCourse(project, { size, points: POINTS }),
  };
}
