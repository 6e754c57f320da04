import type { EntrantRound } from '../../../api/forward/details.ts';
import type { ReadForward } from '../../../service/forward/project.ts';
import { readEntrant } from '../../../service/forward/use-cases/read-entrants.ts';
import { count, probability, quantity } from '../../../wording.ts';
import { Facts, keyFigure, Pager, Table } from '../../parts/blocks.tsx';
import type { Visit } from '../../visit.tsx';
import { courseFigures } from '../parts/course.tsx';
import { partColumns, roundColumn, roundsPaging } from '../parts/rounds.tsx';
import { entrantPath, entryLink, powersOf, resultPage, viewOf } from '../view.tsx';
import { advantageText, unitOf } from '../words.ts';

export async function entrantPage(c: Visit, project: ReadForward): Promise<Response> {
  const { definition } = project;
  const view = await viewOf(c, project);
  const at = roundsPaging(c, view);
  const entrant = await readEntrant(project, c.req.param('name') ?? '', { ...at, size: view.size });
  const { name, team, adjustedPValue, evidence, params, rounds } = entrant;
  const path = entrantPath(name);
  const mayPredict = view.size === undefined && powersOf(project).predicts && team === project.caller.team;
  return resultPage(
    c,
    view,
    { title: `${name} in ${definition.title}`, path },
    <>
      <h2 class="prose">Entrant: {name}</h2>
      {view.state.rounds.scored > 0 && (
        <dl class="figures">
          {adjustedPValue !== null &&
            keyFigure(
              'Adjusted p-value',
              probability(adjustedPValue),
              `Allowing for every ${definition.length ? 'entrant' : 'seat'}`,
            )}
          {evidence !== null &&
            keyFigure(
              'Its evidence',
              quantity(evidence),
              `It needs ${count(20 * definition.seats)} for p = 0.05`,
            )}
          {keyFigure(
            'Total advantage',
            advantageText(definition, entrant.total),
            `In ${unitOf(definition).words}; ${advantageText(definition, entrant.advantage)} a round`,
          )}
        </dl>
      )}
      <Facts
        rows={[
          ['Team', team],
          ['Entered in', entryLink(view, entrant.entry)],
          ['Note', entrant.note],
          [
            'Parameters',
            params &&
              Object.entries(params)
                .map((pair) => pair.join(' = '))
                .join(', '),
          ],
        ]}
      />
      {mayPredict && (
        <p>
          <a href={view.href('/predict', { entrant: name })}>Send its prediction</a>
        </p>
      )}
      {await courseFigures(view, [name], false)}
      <h2 id="rounds">Its rounds</h2>
      {rounds.total === 0 ? (
        <p class="empty">No round is scheduled.</p>
      ) : (
        <Table<EntrantRound>
          label="Its rounds"
          items={rounds.items}
          columns={[
            roundColumn(view),
            ...partColumns<EntrantRound>(view, ({ round }) =>
              view.href(`/rounds/${round}`, { entrant: name }),
            ),
          ]}
        />
      )}
      <Pager page={rounds} at={at} href={(offset) => `${view.href(path, { offset })}#rounds`} />
    </>,
  );
}
