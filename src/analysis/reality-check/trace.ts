import { ModelTable } from '../model-table.ts';
import type { TableSearch, Variant } from './search.ts';

/** What figures need of a run, beyond its result. */
export interface Traced {
  search: TableSearch;
  table: ModelTable;
}

/** Watches runs, and adds one to `traces` for each. */
export function tracingInto(traces: Traced[]): Variant['watch'] {
  return (search) => {
    const { batch, options } = search;
    const table = new ModelTable({ n: options.n, B: options.B }, options.measure);
    traces.push({ search, table });
    return (scores) => {
      const first = table.path.length;
      table.addModels({ entry: 0, team: '' }, batch.slice(first, first + scores.v.length), scores);
    };
  };
}
