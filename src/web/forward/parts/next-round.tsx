import { readRound } from '../../../service/forward/use-cases/read-rounds.ts';
import { count } from '../../../wording.ts';
import type { Html } from '../../parts/layout.tsx';
import { powersOf, type View } from '../view.tsx';
import { deadlineText, someOf } from '../words.ts';

/** Who has yet to send for an open round. */
export function waitingText({ project, state }: View, waiting: readonly string[]): string {
  if (waiting.length === 0)
    return state.entrants.length === 0 ? '' : 'Every entrant has sent its prediction.';
  const otherwise =
    project.definition.input === 'weight' ? 'keeps the weights that it holds' : 'sits the round out';
  return `Yet to send: ${someOf(waiting, 20)}. One that sends nothing ${otherwise}.`;
}

/** The next deadline, and what the test is waiting for. */
export async function nextRound(view: View): Promise<Html> {
  const { project, state, size, href } = view;
  const { next, overdue, rounds, seats, entrants } = state;
  if (state.closed) return <span />;
  const { predicts, owns } = size === undefined ? powersOf(project) : { predicts: false, owns: false };
  const round = next && (await readRound(project, rounds.scored + overdue, { size, offset: 0, limit: 1 }));
  const free = seats - entrants.length;
  const hasEntered = entrants.some(({ team }) => team === project.caller.team);
  return (
    <>
      <h2>Next deadline</h2>
      {round ? (
        <p id="next">
          <b>{deadlineText(round.deadline)}</b>, for{' '}
          <a href={href(`/rounds/${round.round}`)}>{round.period}</a>. {waitingText(view, round.waiting)}{' '}
          {predicts && hasEntered && <a href={href('/predict')}>Send a prediction</a>}
        </p>
      ) : (
        <p id="next">No round is open. {owns && <a href={href('/schedule')}>Schedule rounds</a>}</p>
      )}
      {overdue > 0 && (
        <p>
          Past the deadline, with no outcome yet: {count(overdue, 'round')}.{' '}
          {owns && <a href={href('/outcomes')}>Post outcomes</a>}
        </p>
      )}
      {free > 0 && (
        <p>
          Free seats: {count(free)} of {count(seats)}.{' '}
          {predicts ? (
            <a href={href('/enter')}>Enter a model</a>
          ) : (
            `To enter, ask ${project.projectEntry.team} for the role of contributor.`
          )}
        </p>
      )}
    </>
  );
}
