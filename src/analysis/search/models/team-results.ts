import type { ModelRow, PathStep } from '../../../api/search/models.ts';
import type { TeamResult } from '../../../api/search/team-results.ts';
import type { ModelTable } from './table.ts';

interface Tally {
  counted: number;
  sealed: number;
  best: PathStep;
  /** The best model's, unless it is sealed. */
  row?: ModelRow;
}

type Counted = Pick<ModelTable, 'rows' | 'withdrawn'> & { path: readonly PathStep[] };

function tallyTeams({ path, rows }: Counted): Map<string, Tally> {
  const tallies = new Map<string, Tally>();
  let [before, nextRow] = [0, 0];
  for (const step of path) {
    const row = step.name === null ? undefined : rows[nextRow++];
    const tally = tallies.get(step.team) ?? { counted: 0, sealed: 0, best: step, row };
    tallies.set(step.team, tally);
    tally.counted += step.models - before;
    if (!row) tally.sealed += step.models - before;
    if (step.value > tally.best.value) Object.assign(tally, { best: step, row });
    before = step.models;
  }
  return tallies;
}

/**
 * Every team that submitted a model, by its best over the n search periods. As in the state, a tie goes to the
 * earlier model. Teams whose models are all withdrawn come last.
 */
export function teamResults(table: Counted, n: number): TeamResult[] {
  const tallies = tallyTeams(table);
  const ranked = [...tallies]
    .sort(([, a], [, b]) => b.best.value - a.best.value || a.best.models - b.best.models)
    .map(([team, { counted, sealed, best, row }]) => {
      const withdrawn = table.withdrawn.get(team) ?? 0;
      return {
        team,
        tried: counted + withdrawn,
        sealed,
        withdrawn,
        best: {
          number: row?.number ?? null,
          name: best.name,
          entry: best.entry,
          advantage: best.value / Math.sqrt(n),
          adjustedPValue: row?.adjustedPValue ?? null,
        },
      };
    });
  const gone = [...table.withdrawn]
    .filter(([team]) => !tallies.has(team))
    .map(([team, withdrawn]) => ({ team, tried: withdrawn, sealed: 0, withdrawn, best: null }));
  return [...ranked, ...gone];
}
