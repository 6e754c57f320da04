import { targetFor } from '../../analysis/study-columns.ts';
import { formatOf, has } from '../../ledger/formats.ts';
import type { Model } from '../../ledger/search/series/batch.ts';
import type { Layout } from '../../ledger/search/series/series-bytes.ts';
import { type Notice, notice } from '../../notices.ts';
import { type Adjustments, leadRows } from '../../tables/adjustments.ts';
import { readTable } from '../../tables/read.ts';
import { readingNotices } from '../../tables/reading-notices.ts';
import type { Table } from '../../tables/table.ts';

export interface FileModels extends Pick<Table, 'periods' | 'place' | 'reading'> {
  models: Model[];
  notices: Notice[];
}

/** A table file's columns, as models for a project. */
export async function readFileModels(
  bytes: Uint8Array,
  options: NonNullable<Parameters<typeof readTable>[1]> & Adjustments,
  project: Layout & { periods?: readonly string[] },
): Promise<FileModels> {
  // The first release kept fractional years and seconds since 1970 as labels, and files must still match those.
  const keptAsNumbers =
    project.periods?.every((period) => /^(\d{4}(\.\d+)?|\d{9,})$/.test(period)) &&
    project.periods.some((period) => period.length > 4);
  const { columns, periods, place, reading } = await readTable(bytes, {
    ...options,
    dateOrigin: options.dateOrigin ?? (keptAsNumbers ? 'none' : undefined),
    leadRows: leadRows(options),
    named: [],
  });
  const target = targetFor({ input: project.input }, options.price);
  const models = columns.filter(({ name }) => name !== target);
  if (has(project, 'params') || !models.some(({ params }) => params))
    return { models, periods, place, reading, notices: readingNotices(reading) };
  return {
    models: models.map(({ name, values }) => ({ name, values })),
    periods,
    place,
    reading,
    notices: [
      ...readingNotices(reading),
      notice(
        'params-dropped',
        `The params in the file's header were dropped, since a project in format ${formatOf(project)} cannot keep them. The models' names remain.`,
      ),
    ],
  };
}
