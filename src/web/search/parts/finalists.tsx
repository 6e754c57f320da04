import type { Child } from 'hono/jsx';
import { briefAmount, PER_PERIOD, type Units, unitLabel } from '../../../analysis/search/units.ts';
import type { PageRequest } from '../../../api/common.ts';
import { pageIn } from '../../../api/common.ts';
import type { HoldoutView } from '../../../api/search/state.ts';
import { count, probability } from '../../../wording.ts';
import { Figure, Legend } from '../../figures/draw.tsx';
import { type Column, Pager, Table } from '../../parts/blocks.tsx';
import type { Html } from '../../parts/layout.tsx';
import { COLOURS, drawFinalists, MOST_NAMED } from '../figures/finalists.ts';

type Finalist = HoldoutView['finalists'][number];

export interface FinalistsProps {
  /** One or more. */
  finalists: readonly Finalist[];
  units: Units;
  modelHref?(finalist: Finalist): string | undefined;
  entryHref?(index: number): string;
  /** Without it the table lists them all. The figure has all but the ruined. */
  paging?: { at: PageRequest; href(offset: number): string };
}

/** The two parts share an axis, so if only one of them has the reader's unit, neither uses it. */
function comparable({ search, held }: Units): Required<Units> {
  return held?.name === search.name ? { search, held } : { search: PER_PERIOD, held: PER_PERIOD };
}

function Dumbbells({ finalists, units }: { finalists: readonly Finalist[]; units: Required<Units> }): Html {
  const pairs = finalists.map(({ name, team, searchAdvantage, advantage }) => ({
    name,
    team,
    search: searchAdvantage * units.search.scale,
    held: advantage * units.held.scale,
  }));
  const isNamed = pairs.length <= MOST_NAMED;
  const dot = (stroke: string, fill: string) => (
    <circle cx="4" cy="4" r="3.2" stroke-width="1.6" {...{ stroke, fill }} />
  );
  const items: [Child, string][] = [
    [dot(COLOURS.search, isNamed ? 'none' : COLOURS.search), 'In the search'],
    [dot(COLOURS.held, COLOURS.held), 'In the holdout'],
  ];
  const legend = <Legend label="Periods" items={items} />;
  const among = (isSo: (pair: (typeof pairs)[number]) => boolean) => count(pairs.filter(isSo).length);
  return (
    <Figure drawing={drawFinalists(pairs, unitLabel(units.search))} legend={legend}>
      A model that was chosen for its luck falls back in the holdout. There,{' '}
      {among(({ search, held }) => held < search)} of {count(pairs.length, 'finalist')} did worse than in the
      search, and {among(({ held }) => held > 0)} did better than the benchmark.
    </Figure>
  );
}

/** Each finalist in the search and in the holdout. It takes plain data, so that a report needs no server. */
export function Finalists({ finalists, units, modelHref, entryHref, paging }: FinalistsProps): Html {
  const { search, held } = comparable(units);
  const solvent = finalists.filter(({ ruined }) => !ruined);
  const hasTeams = finalists.some(({ team }) => team !== '');
  const at = paging?.at ?? { offset: 0, limit: finalists.length };
  // So that a winner is never on a later page.
  const ranked = finalists.toSorted(
    (a, b) => (a.adjustedPValue ?? 2) - (b.adjustedPValue ?? 2) || b.advantage - a.advantage,
  );
  const shown = pageIn(ranked, at);
  const columns: (Column<Finalist> | undefined)[] = [
    {
      head: 'Model',
      class: 'wordy',
      cell(row) {
        const href = modelHref?.(row);
        return (
          <>
            {href ? <a href={href}>{row.name}</a> : row.name}
            {hasTeams && <small>{row.team}</small>}
          </>
        );
      },
    },
    entryHref && {
      head: 'Entry',
      class: 'numeric minor',
      cell: (row) => <a href={entryHref(row.entry)}>{row.entry}</a>,
    },
    { head: 'Search', class: 'numeric', cell: (row) => briefAmount(row.searchAdvantage, search) },
    {
      head: 'Holdout',
      class: 'numeric',
      cell: (row) => (row.ruined ? 'Ruined' : briefAmount(row.advantage, held)),
    },
    { head: 'StepM p', class: 'numeric', cell: (row) => probability(row.adjustedPValue) },
  ];
  return (
    <>
      <h2 id="finalists">Finalists</h2>
      <p class="small muted">
        {hasTeams ? "Each team's best" : 'The best'} models in the search, with their advantage (
        {unitLabel(search)}) there and in the holdout. The p-value is the holdout's, and allows for all the
        finalists.
      </p>
      {solvent.length > 0 && <Dumbbells finalists={solvent} units={{ search, held }} />}
      <Table
        label="Finalists"
        items={shown.items}
        columns={columns.filter((column) => column !== undefined)}
      />
      {paging && <Pager page={shown} at={at} href={paging.href} />}
    </>
  );
}
