import { boundNote, type WithMagnitude } from '../../../analysis/search/magnitude.ts';
import { briefly, unitWords } from '../../../analysis/search/units.ts';
import type { Unit } from '../../../api/units.ts';
import type { Html } from '../../parts/layout.tsx';

/** The best advantage, beside what luck gives and what can be relied on. */
export function HowMuch({ state }: { state: WithMagnitude }): Html {
  const { magnitude, holdout } = state;
  if (!magnitude) return <span />;
  const figure = (label: string, value: number | null, unit: Unit, note: string) => (
    <div>
      <dt>{label}</dt>
      <dd>
        <span class="number">{value === null ? 'None' : briefly(value, unit)}</span>
        {value !== null && ` ${unitWords(unit)}`}
      </dd>
      <dd class="small muted">{note[0].toUpperCase() + note.slice(1)}</dd>
    </div>
  );
  const { unit, advantage, luck, lowerBound } = magnitude;
  return (
    <dl class="figures amounts">
      {figure('Best advantage', advantage, unit, `over the benchmark${holdout ? ', in the search' : ''}`)}
      {figure('By luck alone', luck, unit, 'the median for the best of this search')}
      {figure('95% lower bound', lowerBound, (magnitude.holdout ?? magnitude).unit, boundNote(state))}
    </dl>
  );
}
