import type { Child } from 'hono/jsx';
import { unitsIn } from '../../../analysis/search/magnitude.ts';
import { unitLabel, worded } from '../../../analysis/search/units.ts';
import type { PathStep } from '../../../api/search/models.ts';
import type { StateView } from '../../../api/search/state.ts';
import { count } from '../../../wording.ts';
import { type Drawing, Figure, Legend, teamColour } from '../../figures/draw.tsx';
import type { Html } from '../../parts/layout.tsx';
import { drawMaxima, drawSearch } from '../figures/search.ts';

const TEAMS_IN_LEGEND = 12;

type Searched = Pick<StateView, 'V' | 'maxima' | 'exceedances' | 'magnitude'>;

export interface SearchDrawings {
  search: Drawing;
  maxima: Drawing;
  teams: string[];
  sealed: number;
}

/** `n` counts the search periods. */
export function drawingsFor(
  { path, sealed }: { path: readonly PathStep[]; sealed: number },
  state: Searched,
  n: number,
): SearchDrawings {
  const teams = [...new Set(path.map((step) => step.team))];
  const unit = unitsIn(state.magnitude).search;
  const axis = { label: unitLabel(unit), perScore: unit.scale / Math.sqrt(n) };
  return {
    teams,
    sealed,
    search: drawSearch(path, teams, axis),
    maxima: drawMaxima(state.maxima, state.V ?? 0, axis),
  };
}

function TeamLegend({ teams }: { teams: readonly string[] }): Html {
  const items = teams
    .slice(0, TEAMS_IN_LEGEND)
    .map((team, k): [Child, string] => [<circle cx="4" cy="4" r="4" fill={teamColour(k)} />, team]);
  if (teams.length > items.length) items.push([null, `and ${teams.length - items.length} more`]);
  return <Legend label="Teams" items={items} />;
}

export function SearchFigures({
  state: { exceedances, maxima: draws, magnitude },
  drawings: { search, maxima, teams, sealed },
}: {
  state: Searched;
  drawings: SearchDrawings;
}): Html {
  // A file's models have no team.
  const hasTeams = teams[0] !== '';
  return (
    <>
      <Figure drawing={search} legend={hasTeams && <TeamLegend teams={teams} />}>
        <b>Figure 1.</b> The search. Above, each model{hasTeams && ' by team'}, and a line for the best so far
        {sealed > 0 && '; a diamond is the best of a sealed contribution, which is one step'}. Below, the
        adjusted p-value, with 5% dashed. The order is arbitrary, so only the last value counts.
      </Figure>
      <Figure drawing={maxima}>
        <b>Figure 2.</b> How good the best model looks by luck alone. In {count(exceedances ?? 0)} of{' '}
        {count(draws.length)} resamples it reaches the advantage observed
        {magnitude && `, ${worded(magnitude.advantage, magnitude.unit)}`}.
      </Figure>
    </>
  );
}
