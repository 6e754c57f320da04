import { runRows } from '../../analysis/run-rows.ts';
import { unitsIn } from '../../analysis/search/magnitude.ts';
import type { Result } from '../../analysis/search/reality-check/schemas.ts';
import type { Trace } from '../../analysis/search/reality-check/trace.ts';
import type { Notice } from '../../notices.ts';
import { criticalValue } from '../../stats/snooping/bounds.ts';
import type { Reading } from '../../tables/reading.ts';
import { Facts, HowItWasRead, VerdictBlock, Warnings } from '../parts/blocks.tsx';
import { standalone } from '../parts/document.tsx';
import type { Html } from '../parts/layout.tsx';
import { CourseFigure, drawCourse } from './figures/course.tsx';
import { BestModels } from './parts/best-models.tsx';
import { Finalists } from './parts/finalists.tsx';
import { HowMuch, KeyFigures } from './parts/result.tsx';
import { drawingsFor, SearchFigures } from './parts/search-figures.tsx';

/** One run of `check`, on the whole file or on one group of its rows. */
export interface ReportedRun {
  trace: Trace;
  result: Result;
  group?: string;
}

export interface Report {
  fileName: string;
  reading?: Reading;
  runs: ReportedRun[];
  /** Those that concern all the runs together. */
  notices: readonly Notice[];
}

function Run({ result, trace }: ReportedRun): Html {
  const { verdict, holdout, measure, models, maxima, sample, best } = result;
  const units = unitsIn(result.magnitude);
  const course = trace.courseOfBest();
  const bar = criticalValue(maxima) / Math.sqrt(sample.n);
  const drawing = drawCourse({ course, measure, bar, unit: units.search, periods: trace.checked.periods });
  return (
    <>
      <VerdictBlock verdict={verdict} />
      <KeyFigures state={result} />
      <HowMuch state={result} />
      <Warnings of={result.notices} />
      {holdout?.open && <Finalists finalists={holdout.finalists} units={units} />}
      <SearchFigures state={result} drawings={drawingsFor(trace.table, result, sample.n)} />
      <h2>
        The best{holdout && ' in the search'}: {best.name}
      </h2>
      <CourseFigure drawing={drawing} course={course} measure={measure} models={models} />
      <BestModels rows={trace.table.rows} unit={units.search} />
      <h2>Settings</h2>
      <Facts rows={runRows(result)} />
    </>
  );
}

/** The verdict and figures of `check` as one file, which loads nothing and runs no script. */
export function renderReport({ fileName, reading, runs, notices }: Report): string {
  return standalone(
    `Reality Check of ${fileName}`,
    <>
      <HowItWasRead reading={reading} />
      <Warnings of={notices} />
      {runs.map((run) => (
        <>
          {run.group !== undefined && <h2>{run.group}</h2>}
          <Run {...run} />
        </>
      ))}
    </>,
    'The verdict allows only for the models in this file, and cannot know whether others were tried or whether a series used future data.',
  );
}
