import type { ForwardClosingPreview } from '../../api/forward/state.ts';
import type { ReadForward } from '../../service/forward/project.ts';
import { count, pText } from '../../wording.ts';
import type { Html } from '../parts/layout.tsx';
import type { PageRoute } from '../visit.tsx';
import { entrantPage } from './pages/entrant.tsx';
import { entryPage } from './pages/entry.tsx';
import { projectPage } from './pages/project.tsx';
import { roundPage, roundsPage } from './pages/rounds.tsx';
import { badge, trailPage } from './pages/trail.tsx';

export { listCells, newPath, sequels } from './parts/listing.tsx';
export { ProjectHeader } from './view.tsx';

export const noun = 'forward test';

export const SITE_PAGES: PageRoute[] = [];

export const PROJECT_PAGES: PageRoute<[project: ReadForward]>[] = [
  ['GET', '', projectPage],
  ['GET', '/states/:size', projectPage],
  ['GET', '/entrants/:name', entrantPage],
  ['GET', '/rounds', roundsPage],
  ['GET', '/rounds/:round', roundPage],
  ['GET', '/log', trailPage],
  ['GET', '/log/:index', entryPage],
  ['GET', '/badge.svg', badge],
];

export function ClosingEffect({
  preview: { scored, open, pValue },
}: {
  preview: ForwardClosingPreview;
}): Html {
  return (
    <p>
      Closing ends the test after {count(scored, 'scored round')}, and its verdict then stands for good, with{' '}
      {pValue === null ? 'no p-value' : pText(pValue)}.
      {open > 0 && ` It gives up ${count(open, 'round')} still to come.`} No prediction, outcome or correction
      can follow.
    </p>
  );
}
