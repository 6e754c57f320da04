import { caveatLabel } from '../../analysis/search/verdict/caveats.ts';
import { probability } from '../../analysis/wording.ts';
import type { ProjectRow } from '../../api/search/projects.ts';
import type { Verdict } from '../../api/search/state.ts';
import { Notices, PValue } from './blocks.tsx';
import type { Html } from './layout.tsx';

export function VerdictBlock({ verdict: { text, caveats } }: { verdict: Verdict }): Html {
  return (
    <>
      <p class="verdict">{text.replaceAll(' = ', '\u00a0=\u00a0')}</p>
      <Notices texts={caveats} />
    </>
  );
}

/** For a row of the project list. */
export function BriefVerdict({ row: { verdict, headline } }: { row: ProjectRow }): Html {
  const isHeld = verdict.basis === 'holdout';
  return (
    <span title={verdict.text}>
      {isHeld ? probability(verdict.pValue) : <PValue of={headline} />}
      <small>
        by {headline.measure}
        {isHeld && ', in the holdout'}
      </small>
      {verdict.caveats.map((caveat) => (
        <small>{caveatLabel(caveat)}</small>
      ))}
    </span>
  );
}
