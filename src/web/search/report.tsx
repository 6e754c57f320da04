import { raw } from 'hono/html';
import { runRows } from '../../analysis/run-rows.ts';
import { unitsIn } from '../../analysis/search/magnitude.ts';
import type { Result } from '../../analysis/search/reality-check/schemas.ts';
import type { Trace } from '../../analysis/search/reality-check/trace.ts';
import { briefAmount, unitLabel } from '../../analysis/search/units.ts';
import type { ModelRow } from '../../api/search/models.ts';
import type { Unit } from '../../api/verdict.ts';
import type { Notice } from '../../notices.ts';
import { criticalValue } from '../../stats/snooping/bounds.ts';
import { top } from '../../stats/snooping/outline.ts';
import type { Reading } from '../../tables/reading.ts';
import { count, probability } from '../../wording.ts';
import { asset } from '../assets.ts';
import { Facts, HowItWasRead, Table, VerdictBlock, Warnings } from '../parts/blocks.tsx';
import type { Html } from '../parts/layout.tsx';
import { CourseFigure, drawCourse } from './figures/course.tsx';
import { Finalists } from './parts/finalists.tsx';
import { HowMuch, KeyFigures } from './parts/result.tsx';
import { drawingsFor, SearchFigures } from './parts/search-figures.tsx';

const MODELS_LISTED = 25;
const POLICY = "default-src 'none'; style-src 'unsafe-inline'";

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

function BestModels({ rows, unit }: { rows: readonly ModelRow[]; unit: Unit }): Html {
  return (
    <>
      <h2>
        {rows.length > MODELS_LISTED ? `The best ${MODELS_LISTED} of ${count(rows.length)} models` : 'Models'}
      </h2>
      <p class="small muted">StepM adjusts each model's p-value for all the others.</p>
      <Table
        label="Models"
        items={top(rows, MODELS_LISTED)}
        columns={[
          { head: 'Model', class: 'wordy', cell: (row) => row.name },
          {
            head: `Advantage, ${unitLabel(unit)}`,
            class: 'numeric',
            cell: (row) => briefAmount(row.advantage, unit),
          },
          { head: 'Naive p', class: 'numeric', cell: (row) => probability(row.naivePValue) },
          { head: 'StepM p', class: 'numeric', cell: (row) => probability(row.adjustedPValue) },
        ]}
      />
    </>
  );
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
  const title = `Reality Check of ${fileName}`;
  const document = (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta http-equiv="Content-Security-Policy" content={POLICY} />
        <title>{title}</title>
        <style>{raw(asset('style.css').text)}</style>
      </head>
      <body>
        <main>
          <h1>{title}</h1>
          <HowItWasRead reading={reading} />
          <Warnings of={notices} />
          {runs.map((run) => (
            <>
              {run.group !== undefined && <h2>{run.group}</h2>}
              <Run {...run} />
            </>
          ))}
        </main>
        <footer class="small muted">
          Made by reality-ledger. The verdict allows only for the models in this file, and cannot know whether
          others were tried or whether a series used future data.
        </footer>
      </body>
    </html>
  );
  return `<!doctype html>${document}`;
}
