import { frequencyOver } from '../../../analysis/search/units.ts';
import type { StateQuery } from '../../../api/common.ts';
import type { ModelReport, ModelSeries, ShownStretch, Stretch } from '../../../api/search/model-report.ts';
import type { StateView } from '../../../api/search/state.ts';
import type { Unit } from '../../../api/verdict.ts';
import { notice, warned } from '../../../notices.ts';
import { criticalValue } from '../../../stats/snooping/bounds.ts';
import { countExceedances, pValue } from '../../../stats/snooping/p-values.ts';
import { stateAfter, unitsAt } from '../models/states.ts';
import { loadModel, type StoredModel } from '../models/stored-model.ts';
import type { ReadSearch } from '../project.ts';

export async function reportOn(project: ReadSearch, model: StoredModel): Promise<ModelReport> {
  const { row, position, course, measure, size, state, periods } = model;
  const now = await stateAfter(project, { index: size - 1, state }, measure);
  const units = await unitsAt(project, state, measure);
  const n = course.search.periods;
  const against = ({ maxima }: StateView) => pValue(countExceedances(maxima, row.value), maxima.length);
  const shown = (stretch: Stretch, unit: Unit, from: number): ShownStretch => {
    const labels = periods?.slice(from, from + stretch.periods);
    const perYear = frequencyOver(periods, from, from + stretch.periods);
    return { ...stretch, unit, first: labels?.[0], last: labels?.at(-1), periodsPerYear: perYear };
  };
  const finalist = state.holdout?.measures[measure]?.counted.find(
    (each) => each.entry === row.entry && each.model === position,
  );
  return {
    ...row,
    measure,
    size,
    realityCheck: {
      models: now.models,
      pValue: against(now),
      bar: criticalValue(now.maxima) / Math.sqrt(n),
      includingWithdrawn: now.includingWithdrawn && against(now.includingWithdrawn),
      verifiedOnly: now.verifiedOnly && against(now.verifiedOnly),
    },
    search: shown(course.search, units.search, 0),
    holdout: course.held &&
      units.held && {
        ...shown(course.held, units.held, n),
        finalist: finalist !== undefined,
        ruined: course.held.ruined,
        adjustedPValue: finalist?.adjustedPValue ?? null,
      },
    ...warned([...now.verdict.caveats.map((text) => notice('caveat', text)), ...now.notices]),
  };
}

export async function readModel(
  project: ReadSearch,
  number: number,
  query: StateQuery,
): Promise<ModelReport> {
  return reportOn(project, await loadModel(project, number, query));
}

export async function readModelSeries(
  project: ReadSearch,
  number: number,
  query: StateQuery,
): Promise<ModelSeries> {
  const { row, measure, size, periods, series, course } = await loadModel(project, number, query);
  return {
    name: row.name,
    measure,
    size,
    searchPeriods: course.search.periods,
    periods: periods && [...periods],
    values: Array.from(series),
    cumulativeAdvantage: Array.from(course.cumulative),
  };
}
