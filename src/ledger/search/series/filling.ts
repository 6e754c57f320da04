import type { Notice } from '../../../notices.ts';
import { type ColumnNames, refusal } from '../../../stats/snooping/study/columns.ts';
import type { Study } from '../../../stats/snooping/study/inputs.ts';
import type { Adjustments } from '../../../tables/adjustments.ts';
import { checkGaps, fillSeries, LAST_LEVEL, ZERO } from '../../../tables/gaps.ts';
import type { Tally } from '../../../tables/reading.ts';
import { filledNotices } from '../../../tables/reading-notices.ts';

/**
 * Returns what fills a model's gaps, whose rows are in the order sent. `periodOf` gives the project's period at which a
 * row will count, which may lie outside the project.
 */
export function gapFiller(
  study: Study,
  { n, periodOf }: { n: number; periodOf(row: number, rows: number): number },
  { gaps, levels }: Adjustments,
): (values: ArrayLike<unknown>, names: ColumnNames) => ReturnType<typeof fillSeries> {
  checkGaps({ gaps, levels }, study.input);
  return (values, names) => {
    if (!gaps || (!Array.isArray(values) && !ArrayBuffer.isView(values))) return { values, cells: 0 };
    if (gaps === 'flat') return fillSeries(values, levels ? LAST_LEVEL : ZERO);
    return fillSeries(values, () => (row) => {
      const t = periodOf(row, values.length);
      if (t >= study.benchmark.length && t < n)
        throw refusal(
          names,
          row,
          "the benchmark is shut in the held periods, so it cannot fill this gap. Give the model's own value",
        );
      return study.benchmark[t];
    });
  };
}

/** Counts the cells that were filled in some models, which may pass by one at a time. */
export class FillCount {
  readonly #columns: Tally[] = [];

  add(models: readonly { name: string; filled?: number }[]): this {
    for (const { name, filled } of models) if (filled) this.#columns.push({ name, cells: filled });
    return this;
  }

  notices({ gaps }: Adjustments): Notice[] {
    return filledNotices(gaps && { gaps, columns: this.#columns });
  }
}
