import { raw } from 'hono/html';
import { unitsIn } from '../analysis/magnitude.ts';
import type { Result } from '../analysis/reality-check/schemas.ts';
import type { Traced } from '../analysis/reality-check/trace.ts';
import type { Reading } from '../tables/reading.ts';
import { asset } from './assets.ts';
import { HowItWasRead, Notices } from './parts/blocks.tsx';
import type { Html } from './parts/layout.tsx';
import { HowMuch } from './parts/magnitude.tsx';
import { KeyFigures } from './parts/result.tsx';
import { drawingsFor, SearchFigures } from './parts/search-figures.tsx';
import { VerdictBlock } from './parts/verdict.tsx';

const MODELS_LISTED = 25;
const POLICY = "default-src 'none'; style-src 'unsafe-inline'";

/** One run of `check`, on the whole file or on one group of its rows. */
export interface ReportedRun extends Traced {
  result: Result;
  group?: string;
}

export interface Report {
  fileName: string;
  reading?: Reading;
  runs: ReportedRun[];
  /** Those that concern all the runs together. */
  warnings: readonly string[];
}

function Run({ result, table, search }: ReportedRun): Html {
  const { verdict, holdout, sample, options, best, magnitude } = result;
  const units = unitsIn(magnitude);
  return (
    <>
      <VerdictBlock verdict={verdict} />
      <KeyFigures state={result} />
      <HowMuch state={result} />
      <p>
        The best{holdout && ' in the search'} is <b>{best.name}</b>.
      </p>
      <Notices texts={result.warnings} />
      <SearchFigures state={result} drawings={drawingsFor(table, result, sample.n)} />
    </>
  );
}

/** The verdict and figures of `check` as one file, which loads nothing and runs no script. */
export function renderReport({ fileName, reading, runs, warnings }: Report): string {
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
          <Notices texts={warnings} />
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
