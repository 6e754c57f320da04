import type { Child } from 'hono/jsx';
import type { Details } from '../../sdk/verify/kinds.ts';
import type { OfAnyKind } from '../api/kinds.ts';
import type { KindName } from '../ledger/kinds.ts';
import type { OpenProject } from '../service/auth/open-project.ts';
import type { ReadProject } from '../service/reads/run-read.ts';
import * as forward from './forward/kind.tsx';
import type { Html } from './parts/layout.tsx';
import * as search from './search/kind.tsx';
import type { KindOnSite, PageRoute } from './visit.tsx';

interface WebKind extends KindOnSite {
  SITE_PAGES: PageRoute[];
  /** Its pages under /projects/SLUG. Two kinds may have the same path. Each is given only projects of its kind. */
  PROJECT_PAGES: PageRoute<[project: never]>[];
  ProjectHeader(props: { project: OpenProject; current?: string }): Html;
  /** Its periods, models and verdict in the list of projects. */
  listCells(row: OfAnyKind<'projectRow'>): Child[];
  /** For the report in its archive, at the size that the project had when the request arrived. */
  reportDetails(project: ReadProject): Promise<Details>;
  /** What a closing would do, before its warnings. */
  ClosingEffect(props: { preview: OfAnyKind<'closingPreview'> }): Html;
}

export const KINDS: Record<KindName, WebKind> = { search, forward };
