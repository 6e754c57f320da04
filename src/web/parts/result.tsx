import { describeHoldoutSettings, describeScoring } from '../../analysis/describe-settings.ts';
import { count, MEASURE_LABELS, probability, quantity } from '../../analysis/wording.ts';
import type { Page, PageRequest } from '../../api/common.ts';
import type { ModelRow, ModelsQuery } from '../../api/models.ts';
import type { State } from '../../api/state.ts';
import type { Definition } from '../../ledger/definition.ts';
import { type Column, Facts, Pager, Table } from './blocks.tsx';
import type { Html } from './layout.tsx';

export function KeyFigures({
  state,
}: {
  state: Omit<State, 'size' | 'best'> & { best: { naivePValue: number | null } | null };
}): Html {
  const { spa, holdout, includingWithdrawn, verifiedOnly } = state;
  const figure = (label: string, p: number | null | undefined, note: string, style = '') => (
    <div>
      <dt class={style}>{label}</dt>
      <dd class={`number ${style}`}>{probability(p)}</dd>
      <dd class="small muted">{note}</dd>
    </div>
  );
  const error = state.monteCarloError ? `, Monte Carlo error ${probability(state.monteCarloError)}` : '';
  return (
    <dl class="figures">
      {holdout &&
        figure(
          'Holdout p-value',
          state.verdict.pValue,
          holdout.open
            ? `Over ${count(holdout.models, 'finalist')}${holdout.includingWithdrawn ? `; with withdrawn, ${probability(holdout.includingWithdrawn.pValue)}` : ''}`
            : 'Shut until the closing',
          'headline',
        )}
      {figure(
        holdout ? "The search's p-value" : 'Adjusted p-value',
        state.pValue,
        `Over ${count(state.models, 'model')}${error}`,
        holdout ? '' : 'headline',
      )}
      {figure('Naive p-value', state.best?.naivePValue, 'As if the best were the only one tried')}
      {figure(
        'SPA p-value',
        spa?.consistent,
        spa ? `Studentized; bounds ${probability(spa.lower)} and ${probability(spa.upper)}` : 'Unavailable',
      )}
      {includingWithdrawn &&
        figure(
          'Including withdrawn',
          includingWithdrawn.pValue,
          `Over all ${count(includingWithdrawn.models, 'model')} ever sent`,
        )}
      {verifiedOnly &&
        figure(
          'Verified only',
          verifiedOnly.pValue,
          `Over the ${count(verifiedOnly.models, 'model')} that anyone can rescore`,
        )}
    </dl>
  );
}

export interface ModelsTableProps {
  models: Page<ModelRow>;
  query: PageRequest & Pick<ModelsQuery, 'sort' | 'order'>;
  href(change: Partial<ModelsQuery>): string;
  entryHref(index: number): string;
}

export function ModelsTable({ models, query, href, entryHref }: ModelsTableProps): Html {
  const column = (
    sort: ModelsQuery['sort'],
    label: string,
    style: string,
    cell: Column<ModelRow>['cell'],
  ): Column<ModelRow> => {
    const usual = sort === 'value' || sort === 't' ? 'desc' : 'asc';
    const order = sort === query.sort ? (query.order ?? usual) : undefined;
    const next = order ? (order === 'asc' ? 'desc' : 'asc') : usual;
    return {
      head: (
        <>
          <a href={href({ sort, order: next, offset: undefined })}>{label}</a>
          {order && <span aria-hidden="true">{order === 'asc' ? '\u00a0↑' : '\u00a0↓'}</span>}
        </>
      ),
      sorted: order && (order === 'asc' ? 'ascending' : 'descending'),
      class: style,
      cell,
    };
  };
  const columns = [
    column('name', 'Model', 'wordy', (row) => row.name),
    column('team', 'Team', 'minor', (row) => row.team),
    column('number', 'Entry', 'numeric minor', (row) => <a href={entryHref(row.entry)}>{row.entry}</a>),
    column('value', 'Advantage', 'numeric', (row) => quantity(row.advantage)),
    column('t', 't', 'numeric minor', (row) => row.t?.toFixed(2).replace('-', '−') ?? '–'),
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

export function Settings({
  definition,
  periods,
  contact,
}: {
  definition: Definition;
  periods?: readonly string[];
  contact?: string;
}): Html {
  const { R, T, n, q, B, rng, seed, input, measures } = definition;
  const [start = definition.startDate, end = definition.endDate] = [periods?.[0], periods?.at(-1)];
  const joined = (...texts: (string | undefined)[]) => texts.filter(Boolean).join('\n') || undefined;
  return (
    <Facts
      rows={[
        ['Data', joined(definition.dataSetName, definition.dataSetDescription)],
        ['Sample', `${count(n, 'period')}${start && end ? `, ${start} to ${end}` : ''} (R = ${R}, T = ${T})`],
        [
          'Benchmark',
          joined(
            definition.benchmarkName,
            definition.benchmarkSpecification,
            definition.benchmarkEstimationMethod,
          ) ?? 'Unnamed; its series is in the export',
        ],
        [
          'Teams submit',
          `${{ performance: 'Performance', loss: 'Losses', forecast: 'Forecasts', position: 'Positions', weight: 'Weights' }[input]}${definition.allowSealed ? ', or a sealed summary' : '; sealing is forbidden'}`,
        ],
        ['Measures', measures.map((measure) => MEASURE_LABELS[measure]).join(', ')],
        ['Holdout', describeHoldoutSettings(definition, periods)],
        ['Scoring', describeScoring(definition)],
        ['Stationary bootstrap', `B = ${B}, q = ${q}, ${rng} with seed ${seed}`],
        ['Initiators', joined(definition.initiators, definition.initiationDate)],
        ['Contact', contact],
      ]}
    />
  );
}
