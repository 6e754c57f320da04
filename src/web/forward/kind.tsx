import type { ForwardClosingPreview } from '../../api/forward/state.ts';
import type { ReadForward } from '../../service/forward/project.ts';
import { count } from '../../wording.ts';
import type { Html } from '../parts/layout.tsx';
import { FORM, type PageRoute } from '../visit.tsx';
import { createPage } from './forms/create.tsx';
import { enterPage } from './forms/enter.tsx';
import { correctionPage, outcomesPage } from './forms/outcomes.tsx';
import { predictPage } from './forms/predict.tsx';
import { schedulePage } from './forms/schedule.tsx';
import { entrantPage } from './pages/entrant.tsx';
import { entryPage } from './pages/entry.tsx';
import { projectPage } from './pages/project.tsx';
import { roundPage, roundsPage } from './pages/rounds.tsx';
import { badge, trailPage } from './pages/trail.tsx';
import { newPath } from './parts/listing.tsx';

export { reportDetails } from './parts/course.tsx';
export { listCells, newPath, sequels } from './parts/listing.tsx';
export { ProjectHeader } from './view.tsx';

export const noun = 'forward test';

export const SITE_PAGES: PageRoute[] = [[FORM, newPath, createPage]];

export const PROJECT_PAGES: PageRoute<[project: ReadForward]>[] = [
  ['GET', '', projectPage],
  ['GET', '/states/:size', projectPage],
  ['GET', '/entrants/:name', entrantPage],
  ['GET', '/rounds', roundsPage],
  ['GET', '/rounds/:round', roundPage],
  ['GET', '/log', trailPage],
  ['GET', '/log/:index', entryPage],
  ['GET', '/badge.svg', badge],
  [FORM, '/schedule', schedulePage],
  [FORM, '/enter', enterPage],
  [FORM, '/predict', predictPage],
  [FORM, '/predict/file', predictPage],
  [FORM, '/outcomes', outcomesPage],
  [FORM, '/outcomes/file', outcomesPage],
  [FORM, '/correct', correctionPage],
  [FORM, '/correct/file', correctionPage],
];

export function ClosingEffect({
  preview: { scored, open, pValue },
}: {
  preview: ForwardClosingPreview;
}): Html {
  return (
    <p>
      Closing ends the test after {count(scored, 'scored round')}, and the result then stands for good
      {pValue === null && ', with no p-value'}.
      {open > 0 && ` It gives up ${count(open, 'round')} still to come.`} No prediction, outcome or correction
      can follow.
    </p>
  );
}
