import type { EntrantStanding, ForwardState } from '../../../api/forward/state.ts';
import type { Definition } from '../../../ledger/forward/definition.ts';
import { count, probability, quantity } from '../../../wording.ts';
import { keyFigure, Table } from '../../parts/blocks.tsx';
import type { Html } from '../../parts/layout.tsx';
import { advantageText, firstPostedText, unitOf } from '../words.ts';

// These take plain data, so that a report needs no server.

/** The leader first. */
export function ranked(entrants: readonly EntrantStanding[]): EntrantStanding[] {
  return [...entrants].sort((a, b) => (a.adjustedPValue ?? 2) - (b.adjustedPValue ?? 2) || b.total - a.total);
}

export function KeyFigures({ definition, state }: { definition: Definition; state: ForwardState }): Html {
  const { pValue, evidence, rounds, entrants, seats } = state;
  const { length } = definition;
  return (
    <dl class="figures">
      {pValue !== null &&
        keyFigure(
          'p-value',
          probability(pValue),
          `That no entrant beats the benchmark${firstPostedText(state)}`,
          'headline',
        )}
      {evidence !== null && keyFigure('Evidence', quantity(evidence), 'It starts at 1, and 20 is p = 0.05')}
      {keyFigure(
        'Rounds scored',
        count(rounds.scored),
        length ? `Of ${count(length)} planned` : `Of ${count(rounds.scheduled)} scheduled`,
      )}
      {keyFigure('Entrants', count(entrants.length), `In ${count(seats, 'seat')}`)}
    </dl>
  );
}

export function Standings({
  definition,
  entrants,
  href,
}: {
  definition: Definition;
  entrants: readonly EntrantStanding[];
  href?(name: string): string;
}): Html {
  if (entrants.length === 0) return <p class="empty">Nobody has entered.</p>;
  return (
    <>
      <p class="small muted">
        Advantages are over the benchmark, in {unitOf(definition).words}. Each p-value allows for every{' '}
        {definition.length ? 'entrant' : 'seat'}.
      </p>
      <Table
        label="Entrants"
        items={entrants}
        columns={[
          {
            head: 'Entrant',
            class: 'wordy',
            cell: (row) => (
              <>
                {href ? <a href={href(row.name)}>{row.name}</a> : row.name}
                <small>{row.team}</small>
              </>
            ),
          },
          { head: 'Total advantage', class: 'numeric', cell: (row) => advantageText(definition, row.total) },
          {
            head: 'A round',
            class: 'numeric minor',
            cell: (row) => advantageText(definition, row.advantage),
          },
          ...(definition.length
            ? []
            : [
                {
                  head: 'Evidence',
                  class: 'numeric minor',
                  cell: (row: EntrantStanding) => quantity(row.evidence),
                },
              ]),
          { head: 'Adjusted p', class: 'numeric', cell: (row) => probability(row.adjustedPValue) },
        ]}
      />
    </>
  );
}
