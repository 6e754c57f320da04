import { headlineOf } from '../../analysis/search/state.ts';
import { briefVerdict } from '../../analysis/search/verdict/index.ts';
import { stateQuerySchema } from '../../api/common.ts';
import { verdictAt } from '../../service/search/models/states.ts';
import type { ReadSearch } from '../../service/search/project.ts';
import { count, probability } from '../../wording.ts';
import { queryOf, type Visit } from '../visit.tsx';
import { otherViews } from './words.ts';

const LABEL = 'Reality Check';
const widthOf = (text: string) => Math.round(6 * text.length);

/** One colour whatever the p-value: a small one is not a pass mark. */
export async function badge(c: Visit, project: ReadSearch): Promise<Response> {
  const headline = headlineOf(project.definition, project.state, queryOf(c, stateQuerySchema).measure);
  const verdict = await verdictAt(project, { measure: headline.measure });
  const others = otherViews(headline).map((view) => `; ${view.label} ${probability(view.pValue)}`);
  const text = `${briefVerdict(verdict, `, ${count(headline.models, 'model')} by ${headline.measure}`)}${verdict.basis === 'search' && !verdict.headline ? others.join('') : ''}`;
  const [left, right] = [widthOf(LABEL) + 14, widthOf(text) + 14];
  const svg = (
    <svg
      xmlns="http://www.w3.org/2000/svg"
      width={left + right}
      height="20"
      role="img"
      font-family="Verdana, DejaVu Sans, sans-serif"
      font-size="11"
      fill="#fff"
    >
      <title>{`${LABEL}: ${text}`}</title>
      <desc>{verdict.text}</desc>
      <rect width={left} height="20" fill="#3b3a37" />
      <rect x={left} width={right} height="20" fill="#1b4f86" />
      <text x="7" y="14" textLength={left - 14} lengthAdjust="spacingAndGlyphs">
        {LABEL}
      </text>
      <text x={left + 7} y="14" textLength={right - 14} lengthAdjust="spacingAndGlyphs">
        {text}
      </text>
    </svg>
  );
  if (project.visibility === 'public') c.header('Cache-Control', 'public, max-age=60');
  return c.body(String(svg), 200, { 'content-type': 'image/svg+xml' });
}
