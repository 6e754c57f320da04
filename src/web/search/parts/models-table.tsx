import type { Child } from 'hono/jsx';
import { type ParameterValue, parameterOf } from '../../../analysis/search/parameters/catalogue.ts';
import { briefAmount, unitLabel } from '../../../analysis/search/units.ts';
import type { Page, PageRequest, StateQuery } from '../../../api/common.ts';
import type { ModelRow, ModelsQuery } from '../../../api/search/models.ts';
import type { Unit } from '../../../api/verdict.ts';
import { count, probability, quantity, shortened } from '../../../wording.ts';
import { projectHref } from '../../links.ts';
import { type Column, Pager, Table } from '../../parts/blocks.tsx';
import type { Html } from '../../parts/layout.tsx';

const PARAMETERS_IN_ROW = 6;
const LETTERS = 30;

export interface ModelsTableProps {
  slug: string;
  /** The state that the models' own pages should show. */
  at: StateQuery;
  models: Page<ModelRow>;
  unit: Unit;
  query: PageRequest & Pick<ModelsQuery, 'sort' | 'sortParam' | 'order'>;
  /** Parameters that get a column to sort by. */
  parameters?: readonly string[];
  href(change: Partial<ModelsQuery>): string;
}

/** A value as it was sent, so that it can be typed into a filter, unless it is a long fraction. */
function valueText(value: ParameterValue): string {
  const text = String(value);
  const isLong = typeof value === 'number' && !Number.isInteger(value) && text.length > 9;
  return isLong ? `~${quantity(value)}` : shortened(text, LETTERS);
}

function ParameterLine({ params = {} }: Pick<ModelRow, 'params'>): Html {
  const all = Object.entries(params);
  const shown = all
    .slice(0, PARAMETERS_IN_ROW)
    .map(([name, value]) => `${shortened(name, LETTERS)}=${valueText(value)}`);
  const more = all.length > shown.length ? ` and ${count(all.length - shown.length)} more` : '';
  return <small>{shown.join(', ') + more}</small>;
}

export function ModelsTable({
  slug,
  at,
  models,
  unit,
  query,
  parameters = [],
  href,
}: ModelsTableProps): Html {
  const column = (
    by: ModelsQuery['sort'] | { parameter: string },
    label: Child,
    style: string,
    cell: Column<ModelRow>['cell'],
  ): Column<ModelRow> => {
    const [sort, sortParam] = typeof by === 'string' ? [by] : [undefined, by.parameter];
    const usual = sort === 'value' || sort === 't' ? 'desc' : 'asc';
    const isSorted = query.sortParam ? sortParam === query.sortParam : sort === query.sort;
    const order = isSorted ? (query.order ?? usual) : undefined;
    const next = order ? (order === 'asc' ? 'desc' : 'asc') : usual;
    return {
      head: (
        <>
          <a href={href({ sort, sortParam, order: next, offset: undefined })}>{label}</a>
          {order && <span aria-hidden="true">{order === 'asc' ? '\u00a0↑' : '\u00a0↓'}</span>}
          {sort === 'value' && <small class="unit">{unitLabel(unit)}</small>}
        </>
      ),
      sorted: order && (order === 'asc' ? 'ascending' : 'descending'),
      class: style,
      cell,
    };
  };
  const columns = [
    column('name', 'Model', 'wordy', (row) => (
      <>
        <a href={projectHref(slug, `/models/${row.number}`, at)}>{row.name}</a>
        {row.params && <ParameterLine params={row.params} />}
      </>
    )),
    ...parameters.map((parameter) =>
      column({ parameter }, shortened(parameter, LETTERS), 'minor', (row) =>
        valueText(parameterOf(row, parameter) ?? '–'),
      ),
    ),
    column('team', 'Team', 'minor', (row) => row.team),
    column('number', 'Entry', 'numeric minor', (row) => (
      <a href={projectHref(slug, `/log/${row.entry}`)}>{row.entry}</a>
    )),
    column('value', 'Advantage', 'numeric', (row) => briefAmount(row.advantage, unit)),
    column('t', 't', 'numeric minor', (row) => quantity(row.t)),
    column('naivePValue', 'Naive p', 'numeric', (row) => probability(row.naivePValue)),
    column('adjustedPValue', 'StepM p', 'numeric', (row) => probability(row.adjustedPValue)),
  ];
  return (
    <>
      <Table label="Models" items={models.items} columns={columns} />
      <Pager page={models} at={query} href={(offset) => href({ offset })} />
    </>
  );
}
