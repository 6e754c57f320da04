import { SERIES_FIELDS, seriesRows } from '../../../analysis/search/models/series-rows.ts';
import {
  NOT_A_FINALIST,
  pValuesOf,
  RUINED,
  searchRows,
  stretchRows,
} from '../../../analysis/search/models/words.ts';
import { amount } from '../../../analysis/search/units.ts';
import { rivalIn } from '../../../analysis/search/verdict/background.ts';
import { stateQuerySchema } from '../../../api/common.ts';
import { type ModelReport, modelParamsSchema } from '../../../api/search/model-report.ts';
import { Shelf } from '../../../service/cache.ts';
import { loadModel } from '../../../service/search/models/stored-model.ts';
import { projectDataOf, type ReadSearch } from '../../../service/search/project.ts';
import { readModelSeries, reportOn } from '../../../service/search/use-cases/read-model.ts';
import { MEASURES } from '../../../stats/snooping/study/measures.ts';
import { count, probability } from '../../../wording.ts';
import { csv } from '../../downloads.ts';
import type { Drawing } from '../../figures/draw.tsx';
import { projectHref } from '../../links.ts';
import { Facts, Warnings } from '../../parts/blocks.tsx';
import type { Html } from '../../parts/layout.tsx';
import { PastState } from '../../parts/project.tsx';
import { page, queryOf, type Visit } from '../../visit.tsx';
import { CourseFigure, drawCourse } from '../figures/course.tsx';
import { MeasureSwitch, ProjectHeader } from '../parts/project.tsx';

const drawn = new Shelf<Drawing>('asked', ({ wide }) => 2 * wide.length);

const querySchema = stateQuerySchema.extend(modelParamsSchema.shape);

function PValues({ report }: { report: ModelReport }): Html {
  return (
    <dl class="figures">
      {pValuesOf(report).map(({ label, p, note }) => (
        <div>
          <dt>{label}</dt>
          <dd class="number">{probability(p)}</dd>
          <dd class="small muted">{note}</dd>
        </div>
      ))}
    </dl>
  );
}

export async function modelPage(c: Visit, project: ReadSearch): Promise<Response> {
  const { slug, definition } = project;
  const query = queryOf(c, querySchema);
  const model = await loadModel(project, query.number, query);
  const report = await reportOn(project, model);
  const { number, name, team, entry, measure, size, search, holdout, realityCheck } = report;
  const { course, periods } = model;
  const { study } = await projectDataOf(project);
  const plot = { course, measure, periods, unit: search.unit, bar: realityCheck.bar };
  const drawing = await drawn.get(project.ledger, `${slug}/${measure}/${size}/${number}`, async () =>
    drawCourse(plot),
  );
  const path = `/models/${number}`;
  const entryHref = (index: number) => projectHref(slug, `/log/${index}`);
  const listHref = (filter: object) => projectHref(slug, '/models', { measure, size: query.size, ...filter });
  const params = Object.entries(report.params ?? {});

  return page(
    c,
    `${name}, in ${definition.title}`,
    <>
      <ProjectHeader project={project} />
      <PastState
        project={project}
        size={size}
        present={projectHref(slug, '/models', { measure, team, search: name })}
      />
      <h2 class="prose">{name}</h2>
      <p class="small muted">
        Model {count(number)} of <a href={listHref({})}>{count(realityCheck.models)}</a>, from{' '}
        <a href={listHref({ team })}>{team}</a> in <a href={entryHref(entry)}>entry {entry}</a>.
      </p>
      <MeasureSwitch project={project} path={path} query={{ size: query.size }} current={measure} />
      <p class="verdict">
        By {MEASURES[measure].words}, its advantage over {rivalIn(study, measure)} is{' '}
        {amount(search.advantage, search.unit)}
        {definition.holdout && ' in the search'}
        {holdout &&
          (holdout.ruined
            ? `, but ${RUINED}`
            : `, and ${amount(holdout.advantage, holdout.unit)} in the holdout`)}
        .
      </p>
      <PValues report={report} />
      <Warnings of={report.notices} />
      <CourseFigure drawing={drawing} course={course} measure={measure} models={realityCheck.models} />
      <h3>In the search</h3>
      <Facts rows={searchRows(report)} />
      {holdout && (
        <>
          <h3>In the holdout</h3>
          {!holdout.finalist && <p class="small muted">{NOT_A_FINALIST}</p>}
          <Facts rows={stretchRows(holdout)} />
        </>
      )}
      {params.length > 0 && (
        <>
          <h3>Parameters</h3>
          <Facts rows={params.map(([key, value]) => [key, String(value)])} />
        </>
      )}
      <p>
        <a href={projectHref(slug, `${path}/series.csv`, { measure, size })}>Download its series as CSV</a>
        {definition.holdout && !holdout && ', for the search periods only'}. A withdrawal renumbers the
        models, so cite{' '}
        <a href={projectHref(slug, path, { measure, size })}>this page as of entry {size - 1}</a>.
      </p>
    </>,
  );
}

export async function seriesDownload(c: Visit, project: ReadSearch): Promise<Response> {
  const query = queryOf(c, querySchema);
  const series = await readModelSeries(project, query.number, query);
  return csv(c, project, `model-${query.number}.csv`, { fields: SERIES_FIELDS, batches: seriesRows(series) });
}
