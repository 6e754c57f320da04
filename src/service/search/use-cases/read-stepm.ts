import { sampleWarnings } from '../../../analysis/search/cautions.ts';
import { sortRows } from '../../../analysis/search/models/table.ts';
import type { StepM, StepMQuery } from '../../../api/search/winners.ts';
import { searchPart } from '../../../ledger/search/definition.ts';
import { notice, warned } from '../../../notices.ts';
import { pageOf } from '../../../requests/paging.ts';
import { withModelTable } from '../models/model-tables.ts';
import type { ReadSearch } from '../project.ts';

export function readStepM(project: ReadSearch, query: StepMQuery): Promise<StepM> {
  const { alpha, offset, limit } = query;
  return withModelTable(project, query, ({ rows, sealed, studentized, measure, size }) => {
    const ranked = sortRows(rows, { sort: 't' }).map((row) => ({
      ...row,
      wins: row.adjustedPValue !== null && row.adjustedPValue <= alpha,
    }));
    const withoutVariation = rows.filter((row) => row.t === null).length;
    const found = [
      ...sampleWarnings(searchPart(project.definition)),
      project.state.adaptive &&
        notice(
          'adaptive-search',
          'The search was adaptive, so these p-values are too small. Only a holdout settles it.',
        ),
      !studentized &&
        notice(
          'not-studentized',
          'StepM is unavailable: a contribution came from a share file without studentized maxima.',
        ),
      studentized &&
        sealed > 0 &&
        notice(
          'sealed-left-out',
          `${sealed} sealed models count against every step, but cannot themselves be named as winners.`,
        ),
      withoutVariation > 0 &&
        notice('no-variation', `${withoutVariation} models have no variation, and get no adjusted p-value.`),
    ];
    const page = pageOf(ranked.slice(offset, offset + limit), ranked.length, query);
    return {
      measure,
      size,
      alpha,
      winners: ranked.filter((row) => row.wins).length,
      notCovered: { sealed, withoutVariation },
      ...warned(found),
      ...page,
    };
  });
}
