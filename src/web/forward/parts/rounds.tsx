import { z } from 'zod';
import { indexSchema } from '../../../api/common.ts';
import type { PredictionRow, RoundRow } from '../../../api/forward/details.ts';
import type { Definition } from '../../../ledger/forward/definition.ts';
import type { Values } from '../../../ledger/forward/values.ts';
import { quantity } from '../../../wording.ts';
import { type Column, Table } from '../../parts/blocks.tsx';
import type { Html } from '../../parts/layout.tsx';
import { queryOf, type Visit } from '../../visit.tsx';
import type { View } from '../view.tsx';
import { advantageText, briefValues, deadlineText, valueText } from '../words.ts';

const offsetSchema = z.object({ offset: indexSchema.optional() });

/** The page of rounds that was asked for, or else the one with the last round scored. */
export function roundsPaging(c: Visit, { state }: View): { offset: number; limit: number } {
  const limit = 50;
  const { offset = limit * Math.floor(Math.max(0, state.rounds.scored - 1) / limit) } = queryOf(
    c,
    offsetSchema,
  );
  return { offset, limit };
}

export function roundColumn({ href }: View): Column<Pick<RoundRow, 'round' | 'period' | 'deadline'>> {
  return {
    head: 'Round and deadline',
    class: 'wordy',
    cell: (row) => (
      <>
        <a href={href(`/rounds/${row.round}`)}>{row.period}</a>
        <small>{deadlineText(row.deadline)}</small>
      </>
    ),
  };
}

type Part = Omit<PredictionRow, 'name' | 'team'>;

/** The columns of an entrant's part in a round. `valuesHref` leads to all of its values. */
export function partColumns<Row extends Part>(
  { project: { definition } }: View,
  valuesHref: (row: Row) => string,
): Column<Row>[] {
  const prediction = (row: Row) => {
    if (row.entry === null) return <span class="muted">None sent</span>;
    return row.values ? (
      <a href={valuesHref(row)}>{briefValues(row.values)}</a>
    ) : (
      'Sent, and secret until the deadline'
    );
  };
  return [
    { head: 'Prediction', class: 'wordy', cell: prediction },
    { head: 'Advantage', class: 'numeric', cell: (row) => advantageText(definition, row.advantage) },
    ...(definition.length
      ? []
      : [{ head: 'Evidence after', class: 'numeric minor', cell: (row: Row) => quantity(row.evidence) }]),
  ];
}

/** A row for each series. Columns that have no values are left out. */
export function SeriesTable({
  definition: { series },
  columns,
}: {
  definition: Definition;
  columns: [head: string, values: Values | null | undefined][];
}): Html {
  const known = columns.flatMap(([head, values]) =>
    values ? { head, class: 'numeric', cell: (k: number) => valueText(values[k]) } : [],
  );
  if (known.length === 0) return <span />;
  return (
    <>
      <h3>By series</h3>
      <Table
        label="Values by series"
        items={[...series.keys()]}
        columns={[{ head: 'Series', class: 'wordy', cell: (k) => series[k] }, ...known]}
      />
    </>
  );
}
