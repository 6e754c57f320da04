import { headlineOf } from '../../analysis/search/state.ts';
import { briefVerdict } from '../../analysis/search/verdict/index.ts';
import { stateQuerySchema } from '../../api/common.ts';
import { verdictAt } from '../../service/search/models/states.ts';
import type { ReadSearch } from '../../service/search/project.ts';
import { count, probability } from '../../wording.ts';
import { badgeOf } from '../badge.tsx';
import { queryOf, type Visit } from '../visit.tsx';
import { otherViews } from './words.ts';

export const BADGE_LABEL = 'Reality Check';

export async function badge(c: Visit, project: ReadSearch): Promise<Response> {
  const headline = headlineOf(project.definition, project.state, queryOf(c, stateQuerySchema).measure);
  const verdict = await verdictAt(project, { measure: headline.measure });
  const others = otherViews(headline).map((view) => `; ${view.label} ${probability(view.pValue)}`);
  const text = `${briefVerdict(verdict, `, ${count(headline.models, 'model')} by ${headline.measure}`)}${verdict.basis === 'search' && !verdict.headline ? others.join('') : ''}`;
  return badgeOf(c, project, { label: BADGE_LABEL, text, description: verdict.text });
}
