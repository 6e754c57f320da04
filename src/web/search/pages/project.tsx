import { unitsIn } from '../../../analysis/search/magnitude.ts';
import { rivalIn } from '../../../analysis/search/verdict/background.ts';
import { modelsPageSchema } from '../../../api/search/models.ts';
import type { State } from '../../../api/search/state.ts';
import { searchPart } from '../../../ledger/search/definition.ts';
import { Shelf } from '../../../service/cache.ts';
import { stateAt } from '../../../service/log/entries.ts';
import { readCheckpoint } from '../../../service/log/proofs.ts';
import { withModelTable } from '../../../service/search/models/model-tables.ts';
import { readState } from '../../../service/search/models/states.ts';
import type { ReadSearch } from '../../../service/search/project.ts';
import { projectDataOf } from '../../../service/search/project.ts';
import { listModels } from '../../../service/search/use-cases/list-models.ts';
import { count } from '../../../wording.ts';
import { projectHref } from '../../links.ts';
import { VerdictBlock, Warnings } from '../../parts/blocks.tsx';
import { Citation, liveAttributes, PastCheckpoint, PastState } from '../../parts/project.tsx';
import { witnessedSection } from '../../parts/witnessed.tsx';
import { page, queryOf, sequelsOf, siteOrigin, type Visit } from '../../visit.tsx';
import { Finalists } from '../parts/finalists.tsx';
import { ModelsTable } from '../parts/models-table.tsx';
import { MeasureSwitch, ProjectHeader } from '../parts/project.tsx';
import { HowMuch, KeyFigures, Settings } from '../parts/result.tsx';
import { drawingsFor, type SearchDrawings, SearchFigures } from '../parts/search-figures.tsx';
import { finalistsOf } from '../project-finalists.ts';

const drawn = new Shelf<SearchDrawings>('asked', ({ search }) => 2 * search.wide.length);

async function drawingsOf(project: ReadSearch, state: State): Promise<SearchDrawings> {
  const { measure, size } = state;
  const { ledger } = project;
  const key = `${project.slug}/${measure}/${size}`;
  return (
    drawn.peek(ledger, key) ??
    withModelTable(project, { measure, size }, (table) => {
      const drawings = drawn.peek(ledger, key) ?? drawingsFor(table, state, searchPart(project.definition).n);
      drawn.set(ledger, key, drawings);
      return drawings;
    })
  );
}

/** The result now, or for good at the size that the path names. */
export async function projectPage(c: Visit, project: ReadSearch): Promise<Response> {
  const { slug, definition } = project;
  const query = { ...queryOf(c, modelsPageSchema), limit: 25 };
  const isPast = query.size !== undefined;
  const state = await readState(project, query);
  const { measure, size, best } = state;
  const models = await listModels(project, { ...query, size });
  const drawings = best && (await drawingsOf(project, state));
  const at = { measure, size: query.size };
  const bestRow =
    best &&
    (await withModelTable(project, { measure, size }, ({ rows }) =>
      rows.find(({ entry, name }) => entry === best.entry && name === best.name),
    ));
  const finalists = await finalistsOf(project, state);
  const { closed } = await stateAt(project, size);
  const { periods, study } = await projectDataOf(project);
  const checkpoint = await readCheckpoint(project, size);
  const [permanent, entryHref] = [`/states/${size}`, (index: number) => projectHref(slug, `/log/${index}`)];
  const path = isPast ? permanent : '';
  const { sort, order } = query;

  return page(
    c,
    definition.title,
    <div {...(isPast ? {} : liveAttributes(project))}>
      <ProjectHeader project={project} current={isPast ? undefined : ''} />
      <PastState project={project} size={size} present={projectHref(slug, '', { measure })} />
      <MeasureSwitch project={project} path={path} current={measure} />
      <VerdictBlock verdict={state.verdict} />
      {(best || state.includingWithdrawn) && <KeyFigures state={state} />}
      <HowMuch state={state} />
      {best && (
        <p>
          The best{state.holdout && ' in the search'}
          {state.verdict.headline === 'spa' && ' by advantage'} is{' '}
          {bestRow ? (
            <a href={projectHref(slug, `/models/${bestRow.number}`, at)}>
              <b>{bestRow.name}</b>
            </a>
          ) : (
            'a sealed model'
          )}
          , from {best.team} in <a href={entryHref(best.entry)}>entry {best.entry}</a>.
          {!closed && ' The project is open, and further models can change the verdict.'}
        </p>
      )}
      <Warnings of={state.notices} />
      {finalists && <Finalists {...finalists} />}
      {drawings && <SearchFigures state={state} drawings={drawings} />}
      <h2 id="models">Models</h2>
      {models.total === 0 ? (
        <p class="empty">{best ? 'Every model that counts is sealed.' : 'None yet.'}</p>
      ) : (
        <>
          <p class="small muted">
            StepM adjusts each model's p-value for all the others.
            {Boolean(drawings?.sealed) &&
              ` Another ${count(drawings?.sealed ?? 0)} are sealed: they count, but cannot be listed.`}{' '}
            <a href={projectHref(slug, '/models', at)}>Search, filter and plot them</a>, or{' '}
            <a href={projectHref(slug, '/models.csv', { measure, size })}>download them as CSV</a>.
          </p>
          <ModelsTable
            models={models}
            query={query}
            slug={slug}
            at={at}
            unit={unitsIn(state.magnitude).search}
            href={(change) => `${projectHref(slug, path, { measure, sort, order, ...change })}#models`}
          />
        </>
      )}
      {!isPast && (await sequelsOf(c, project))}
      {!isPast && (await witnessedSection(project))}
      <h2>Fixed settings</h2>
      {definition.description && <p class="prose">{definition.description}</p>}
      <Settings
        definition={definition}
        rival={rivalIn(study, measure)}
        periods={periods}
        contact={project.contact ?? undefined}
      />
      <Citation
        project={project}
        measure={measure}
        what={`state by ${measure} after entry ${size - 1}`}
        address={siteOrigin(c) + projectHref(slug, permanent, { measure })}
        checkpoint={checkpoint}
        verdict={state.verdict}
      />
      {isPast && <PastCheckpoint project={project} size={size} checkpoint={checkpoint} />}
    </div>,
  );
}
