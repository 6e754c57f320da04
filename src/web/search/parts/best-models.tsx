import { briefAmount, unitLabel } from '../../../analysis/search/units.ts';
import type { ModelRow } from '../../../api/search/models.ts';
import type { Unit } from '../../../api/verdict.ts';
import { top } from '../../../stats/snooping/outline.ts';
import { count, probability } from '../../../wording.ts';
import { Table } from '../../parts/blocks.tsx';
import type { Html } from '../../parts/layout.tsx';

const MODELS_LISTED = 25;

/** For a report, which has no second page. */
export function BestModels({ rows, unit }: { rows: readonly ModelRow[]; unit: Unit }): Html {
  return (
    <>
      <h2>
        {rows.length > MODELS_LISTED ? `The best ${MODELS_LISTED} of ${count(rows.length)} models` : 'Models'}
      </h2>
      <p class="small muted">StepM adjusts each model's p-value for all the others.</p>
      <Table
        label="Models"
        items={top(rows, MODELS_LISTED)}
        columns={[
          {
            head: 'Model',
            class: 'wordy',
            cell: (row) => (
              <>
                {row.name}
                {row.team && <small>{row.team}</small>}
              </>
            ),
          },
          {
            head: `Advantage, ${unitLabel(unit)}`,
            class: 'numeric',
            cell: (row) => briefAmount(row.advantage, unit),
          },
          { head: 'Naive p', class: 'numeric', cell: (row) => probability(row.naivePValue) },
          { head: 'StepM p', class: 'numeric', cell: (row) => probability(row.adjustedPValue) },
        ]}
      />
    </>
  );
}
