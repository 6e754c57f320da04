import {
  describeHoldoutSettings,
  describePanel,
  describeScoring,
} from '../../../analysis/search/describe-settings.ts';
import { boundNote, type WithMagnitude } from '../../../analysis/search/magnitude.ts';
import { briefly, unitWords } from '../../../analysis/search/units.ts';
import type { State, StateView } from '../../../api/search/state.ts';
import type { Unit } from '../../../api/verdict.ts';
import type { Definition } from '../../../ledger/search/definition.ts';
import { INPUT_TRAITS } from '../../../stats/snooping/study/inputs.ts';
import { MEASURES } from '../../../stats/snooping/study/measures.ts';
import { capitalized, count, probability } from '../../../wording.ts';
import { Facts, keyFigure } from '../../parts/blocks.tsx';
import type { Html } from '../../parts/layout.tsx';

export function KeyFigures({
  state,
}: {
  state: Omit<State, 'size' | 'best' | 'spa'> & {
    spa: Omit<NonNullable<State['spa']>, 'best'> | null;
    best: { naivePValue: number | null } | null;
  };
}): Html {
  const { spa, holdout, includingWithdrawn, verifiedOnly } = state;
  const figure = (label: string, p: number | null | undefined, note: string, style = '') =>
    keyFigure(label, probability(p), note, style);
  const isSpa = state.verdict.headline === 'spa';
  const spaFigure = figure(
    'SPA p-value',
    spa?.consistent,
    spa ? `Studentized; bounds ${probability(spa.lower)} and ${probability(spa.upper)}` : 'Unavailable',
    isSpa ? 'headline' : '',
  );
  const headlineP = (view: StateView) => (isSpa ? view.spa?.consistent : view.pValue);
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
      {isSpa && spaFigure}
      {figure(
        holdout ? "The search's p-value" : isSpa ? 'Reality Check p-value' : 'Adjusted p-value',
        state.pValue,
        `Over ${count(state.models, 'model')}${error}`,
        holdout || isSpa ? '' : 'headline',
      )}
      {figure('Naive p-value', state.best?.naivePValue, 'As if the best were the only one tried')}
      {!isSpa && spaFigure}
      {includingWithdrawn &&
        figure(
          'Including withdrawn',
          headlineP(includingWithdrawn),
          `Over all ${count(includingWithdrawn.models, 'model')} ever sent`,
        )}
      {verifiedOnly &&
        figure(
          'Verified only',
          headlineP(verifiedOnly),
          `Over the ${count(verifiedOnly.models, 'model')} that anyone can rescore`,
        )}
    </dl>
  );
}

export function Settings({
  definition,
  periods,
  contact,
  rival = 'the benchmark',
}: {
  definition: Definition;
  rival?: string;
  periods?: readonly string[];
  contact?: string;
}): Html {
  const { R, T, n, q, B, rng, seed, input, measures } = definition;
  const [start = definition.startDate, end = definition.endDate] = [periods?.[0], periods?.at(-1)];
  const { noun } = INPUT_TRAITS[definition.panel?.input ?? input];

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
          ) ?? (rival === 'the benchmark' ? 'Unnamed; its series is in the export' : capitalized(rival)),
        ],
        [
          'Teams submit',
          `${capitalized(noun)}${definition.allowSealed ? ', or a sealed summary' : '; sealing is forbidden'}`,
        ],
        ['Panel', definition.panel && capitalized(describePanel(definition) ?? '')],
        ['Measures', measures.map((measure) => MEASURES[measure].label).join(', ')],
        ['Holdout', describeHoldoutSettings(definition, periods)],
        ['Scoring', describeScoring(definition)],
        ['Stationary bootstrap', `B = ${B}, q = ${q}, ${rng} with seed ${seed}`],
        ['Initiators', joined(definition.initiators, definition.initiationDate)],
        ['Contact', contact],
      ]}
    />
  );
}

/** The best advantage, beside what luck gives and what can be relied on. */
export function HowMuch({ state }: { state: WithMagnitude & Pick<State, 'verdict'> }): Html {
  const { magnitude, holdout } = state;
  if (!magnitude) return <span />;
  const figure = (label: string, value: number | null, unit: Unit, note: string) => (
    <div>
      <dt>{label}</dt>
      <dd>
        <span class="number">{value === null ? 'None' : briefly(value, unit)}</span>
        {value !== null && ` ${unitWords(unit)}`}
      </dd>
      <dd class="small muted">{capitalized(note)}</dd>
    </div>
  );
  const { unit, advantage, luck, lowerBound } = magnitude;
  return (
    <>
      <dl class="figures amounts">
        {figure('Best advantage', advantage, unit, `over the benchmark${holdout ? ', in the search' : ''}`)}
        {figure('By luck alone', luck, unit, 'the median for the best of this search')}
        {figure('95% lower bound', lowerBound, (magnitude.holdout ?? magnitude).unit, boundNote(state))}
      </dl>
      {state.verdict.headline === 'spa' && (
        <p class="small muted">
          These amounts, the naive p-value and the figures below are the Reality Check's. Its best model has
          the largest advantage, and need not be SPA's, which has the largest t.
        </p>
      )}
    </>
  );
}
