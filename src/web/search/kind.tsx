import type { Child } from 'hono/jsx';
import type { ProjectRow } from '../../api/search/projects.ts';
import type { ReadSearch } from '../../service/search/project.ts';
import { count } from '../../wording.ts';
import type { PageRoute } from '../visit.tsx';
import { FORM } from '../visit.tsx';
import { badge } from './badge.tsx';
import {
  dataDownload,
  logDownload,
  modelsDownload,
  pathDownload,
  shareDownload,
  templateDownload,
} from './downloads.ts';
import { contributePage } from './pages/contribute.tsx';
import { entryPage, withdrawalPost } from './pages/entry.tsx';
import { modelPage, seriesDownload } from './pages/model.tsx';
import { modelsPage } from './pages/models.tsx';
import { newProjectPage } from './pages/new-project.tsx';
import { projectPage } from './pages/project.tsx';
import { takePartPage } from './pages/take-part.tsx';
import { teamsPage } from './pages/teams.tsx';
import { trailPage } from './pages/trail.tsx';
import { BriefVerdict } from './parts/project.tsx';

export { reportDetails } from './downloads.ts';
export { ClosingEffect } from './parts/closing.tsx';
export { ProjectHeader } from './parts/project.tsx';

export const noun = 'search';
export const newPath = '/new';

export const SITE_PAGES: PageRoute[] = [[FORM, newPath, newProjectPage]];

export const PROJECT_PAGES: PageRoute<[project: ReadSearch]>[] = [
  ['GET', '', projectPage],
  ['GET', '/states/:size', projectPage],
  ['GET', '/models', modelsPage],
  ['GET', '/models/:number', modelPage],
  ['GET', '/models/:number/series.csv', seriesDownload],
  ['GET', '/teams', teamsPage],
  ['GET', '/log', trailPage],
  ['GET', '/log/:index', entryPage],
  ['POST', '/log/:index/withdrawal', withdrawalPost],
  ['GET', '/take-part', takePartPage],
  [FORM, '/contribute', contributePage],
  ['GET', '/badge.svg', badge],
  ['GET', '/data.csv', dataDownload],
  ['GET', '/template.csv', templateDownload],
  ['GET', '/share.txt', shareDownload],
  ['GET', '/models.csv', modelsDownload],
  ['GET', '/path.csv', pathDownload],
  ['GET', '/log.csv', logDownload],
];

export function listCells(row: ProjectRow): Child[] {
  return [count(row.n), count(row.headline.models), <BriefVerdict row={row} />];
}
