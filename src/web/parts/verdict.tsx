import { caveatLabel } from '../../analysis/verdict/caveats.ts';
import { probability, quantity } from '../../analysis/wording.ts';
import type { ProjectRow } from '../../api/projects.ts';
import type { HoldoutView, Verdict } from '../../api/state.ts';
import { Notices, PValue, Table } from './blocks.tsx';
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

export function Finalists({
  finalists,
  entryHref,
}: Pick<HoldoutView, 'finalists'> & { entryHref(index: number): string }): Html {
  return (
    <>
      <h2>Finalists</h2>
      <p class="small muted">
        Each team's best models in the search, with their advantage a period there and in the holdout.
      </p>
      <Table
        label="Finalists"
        items={finalists}
        columns={[
          { head: 'Model', class: 'wordy', cell: (row) => row.name },
          { head: 'Team', class: 'minor', cell: (row) => row.team },
          {
            head: 'Entry',
            class: 'numeric minor',
            cell: (row) => <a href={entryHref(row.entry)}>{row.entry}</a>,
          },
          { head: 'Search', class: 'numeric', cell: (row) => quantity(row.searchAdvantage) },
          { head: 'Holdout', class: 'numeric', cell: (row) => quantity(row.advantage) },
          { head: 'StepM p', class: 'numeric', cell: (row) => probability(row.adjustedPValue) },
        ]}
      />
    </>
  );
}
