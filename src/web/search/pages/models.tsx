import { sharpeWarnings } from '../../../analysis/search/cautions.ts';
import { parametersOf, requireParameter } from '../../../analysis/search/parameters/catalogue.ts';
import { filterModels, sortModels } from '../../../analysis/search/parameters/select.ts';
import { pageIn } from '../../../api/common.ts';
import { type ModelRow, type ModelsQuery, modelsQuerySchema } from '../../../api/search/models.ts';
import { InputError } from '../../../errors.ts';
import { problemFor } from '../../../http/problems.ts';
import { warned } from '../../../notices.ts';
import { sizeAsked, stateAt } from '../../../service/log/entries.ts';
import { withModelTable } from '../../../service/search/models/model-tables.ts';
import { unitsAt } from '../../../service/search/models/states.ts';
import type { ReadSearch } from '../../../service/search/project.ts';
import { count } from '../../../wording.ts';
import { projectHref } from '../../links.ts';
import { Refused, Warnings } from '../../parts/blocks.tsx';
import { PastState } from '../../parts/project.tsx';
import { page, queryOf, type Visit } from '../../visit.tsx';
import { ModelsForm } from '../parts/models-form.tsx';
import { ModelsTable } from '../parts/models-table.tsx';
import {
  choosePlots,
  ParameterFigures,
  type PlotQuery,
  plotQuerySchema,
} from '../parts/parameter-figures.tsx';
import { MeasureSwitch, ProjectHeader } from '../parts/project.tsx';

const ROWS = 50;
const querySchema = modelsQuerySchema.extend(plotQuerySchema.shape);

/** A refusal is kept, to be shown beside the form in which it can be mended. */
function select(
  all: readonly ModelRow[],
  query: ModelsQuery & PlotQuery,
): { shown: readonly ModelRow[]; sorted: ModelRow[]; refusal?: InputError } {
  try {
    for (const axis of ['x', 'y'] as const) if (query[axis]) requireParameter(all, query[axis], axis);
    const shown = filterModels(all, query);
    return { shown, sorted: sortModels(shown, all, query) };
  } catch (error) {
    if (error instanceof InputError) return { shown: [], sorted: [], refusal: error };
    throw error;
  }
}

/** The disclosed models: searched, filtered, sorted, and plotted against their parameters. */
export async function modelsPage(c: Visit, project: ReadSearch): Promise<Response> {
  const { slug, definition } = project;
  const query = { ...queryOf(c, querySchema), limit: ROWS };
  const { offset: _offset, limit: _limit, ...asked } = query;
  const size = sizeAsked(project, query.size);
  const { all, sealed, measure } = await withModelTable(project, { ...query, size }, (table) => ({
    all: table.rows,
    sealed: table.sealed,
    measure: table.measure,
  }));
  const { search: unit } = await unitsAt(project, await stateAt(project, size), measure);
  const { shown, sorted, refusal } = select(all, query);
  const plots = choosePlots(shown, query);
  const at = { measure, size: query.size };
  const { search, team, where, sortParam } = query;
  const columns = new Set([plots?.x.name, plots?.y?.name, sortParam].flatMap((name) => name ?? []));

  const content = (
    <>
      <ProjectHeader project={project} current="/models" />
      <PastState
        project={project}
        size={size}
        present={projectHref(slug, '/models', { ...asked, size: undefined })}
      />
      <MeasureSwitch project={project} path="/models" current={measure} query={asked} />
      <h2>Models</h2>
      <Warnings of={warned(sharpeWarnings(definition, measure)).notices} />
      {all.length > 0 && <ModelsForm slug={slug} query={query} all={all} shown={shown} />}
      {refusal && <Refused detail={refusal.notice.message} />}
      {!refusal && shown.length === 0 && (
        <p class="empty">
          {all.length ? 'No model matches.' : sealed ? 'Every model that counts is sealed.' : 'None yet.'}
        </p>
      )}
      {shown.length > 0 && (
        <p id="matches">
          {shown.length < all.length && `${count(shown.length)} of `}
          {count(all.length, 'model')}
          {definition.holdout ? ', scored on the search periods alone' : ''}.{' '}
          {plots && (
            <>
              <a href="#table">Go to the table</a>.{' '}
            </>
          )}
          <a href={projectHref(slug, '/models.csv', { measure, size, search, team, where })}>
            Download as CSV
          </a>
          .
        </p>
      )}
      {all.length > 0 && sealed > 0 && (
        <p class="small muted">The {count(sealed, 'sealed model')} can be neither listed nor plotted.</p>
      )}
      {plots && (
        <ParameterFigures
          plots={plots}
          unit={unit}
          bestHref={projectHref(slug, `/models/${plots.best.number}`, at)}
        />
      )}
      {shown.length > 0 && (
        <div id="table">
          <p class="small muted">
            StepM adjusts each model's p-value for all the others, whatever the filter.
            {parametersOf(all).length === 0 &&
              ' Models that are sent with parameters can be filtered and plotted by them.'}
          </p>
          <ModelsTable
            slug={slug}
            at={at}
            models={pageIn(sorted, query)}
            unit={unit}
            query={query}
            parameters={[...columns]}
            href={(change) => `${projectHref(slug, '/models', { ...asked, ...change })}#table`}
          />
        </div>
      )}
    </>
  );
  return page(c, `Models of ${definition.title}`, content, refusal && problemFor(refusal).status);
}
