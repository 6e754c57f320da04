import { targetFor } from '../../analysis/study-columns.ts';
import { type PanelFileOptions, panelFileSchema } from '../../api/search/contributions.ts';
import { advised } from '../../errors.ts';
import { formatOf, has } from '../../ledger/formats.ts';
import { otherReduction, type Reduction } from '../../ledger/search/panel.ts';
import type { Model } from '../../ledger/search/series/batch.ts';
import type { Layout } from '../../ledger/search/series/series-bytes.ts';
import { type Notice, notice, optionsOf } from '../../notices.ts';
import { type Adjustments, adjustmentsSchema, leadRows } from '../../tables/adjustments.ts';
import { areClockTimes } from '../../tables/dates/zone.ts';
import { readOptionsSchema } from '../../tables/options.ts';
import { type FileOptions, readTable } from '../../tables/read.ts';
import { readingNotices } from '../../tables/reading-notices.ts';
import type { Table } from '../../tables/table.ts';
import { type PanelProject, readSubmittedPanel, requirePanels } from './panel-file.ts';

/** Its adjustments are those that are still to be made. */
export interface FileModels extends Pick<Table, 'periods' | 'place' | 'reading'>, Adjustments {
  models: Model[];
  reduction?: Reduction;
  notices: Notice[];
}

type Options = FileOptions & Adjustments & PanelFileOptions;
type Into = Layout & Partial<PanelProject>;

/** A table file's columns, as models for a project. If that was made from a panel, they are reduced as it was. */
export async function readFileModels(
  bytes: Uint8Array,
  options: Options,
  project: Into,
): Promise<FileModels> {
  const { panel } = project;
  if (panel) {
    // The project has settled every other option.
    const audience = { accepts: optionsOf(readOptionsSchema, adjustmentsSchema), given: options };
    const read = { ...options, localClock: areClockTimes(project.periods) };
    const reduced = await advised(audience, () => readSubmittedPanel(bytes, read, { ...project, panel }));
    const notices = [...readingNotices(reduced.reading), ...reduced.notices];
    return { ...reduced, notices, place: (row) => `period ${reduced.periods[row]}` };
  }
  requirePanels(project, options);
  const [option] = Object.entries(panelFileSchema.parse(options)).find(([, value]) => value) ?? [];
  if (option)
    throw otherReduction(`${option}: is for a project that was made from a panel, and this one was not.`);
  return { ...(await readColumns(bytes, options, project)), ...adjustmentsSchema.parse(options) };
}

async function readColumns(bytes: Uint8Array, options: Options, project: Into): Promise<FileModels> {
  // The first release kept fractional years and seconds since 1970 as labels, and files must still match those.
  const keptAsNumbers =
    project.periods?.every((period) => /^(\d{4}(\.\d+)?|\d{9,})$/.test(period)) &&
    project.periods.some((period) => period.length > 4);
  const { columns, periods, place, reading } = await readTable(bytes, {
    ...options,
    dateOrigin: options.dateOrigin ?? (keptAsNumbers ? 'none' : undefined),
    leadRows: leadRows(options),
    named: [],
    localClock: areClockTimes(project.periods),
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
