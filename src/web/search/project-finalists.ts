import type { State } from '../../api/search/state.ts';
import { stateAt } from '../../service/log/entries.ts';
import { withModelTable } from '../../service/search/models/model-tables.ts';
import { unitsAt } from '../../service/search/models/states.ts';
import type { ReadSearch } from '../../service/search/project.ts';
import { projectHref } from '../links.ts';
import type { FinalistsProps } from './parts/finalists.tsx';

const FINALISTS_IN_PAGE = 25;

/** A name is unique only within its contribution. */
const keyOf = ({ entry, name }: { entry: number; name: string }) => `${entry}/${name}`;

/** What `Finalists` needs for a state of a project, if that state has any. Its pager leads to the teams page. */
export async function finalistsOf(
  project: ReadSearch,
  { holdout, measure, size }: Pick<State, 'holdout' | 'measure' | 'size'>,
  offset = 0,
): Promise<FinalistsProps | undefined> {
  if (!holdout?.open || holdout.models === 0) return undefined;
  const { finalists } = holdout;
  const names = new Set(finalists.map(({ name }) => name));
  const numbers = await withModelTable(
    project,
    { measure, size },
    ({ rows }) => new Map(rows.filter(({ name }) => names.has(name)).map((row) => [keyOf(row), row.number])),
  );
  const where = { measure, size: size < project.size ? size : undefined };
  return {
    finalists,
    units: await unitsAt(project, await stateAt(project, size), measure),
    modelHref(finalist) {
      const number = numbers.get(keyOf(finalist));
      return number === undefined ? undefined : projectHref(project.slug, `/models/${number}`, where);
    },
    entryHref: (index) => projectHref(project.slug, `/log/${index}`),
    paging: {
      at: { offset, limit: FINALISTS_IN_PAGE },
      href: (finalist) => `${projectHref(project.slug, '/teams', { ...where, finalist })}#finalists`,
    },
  };
}
