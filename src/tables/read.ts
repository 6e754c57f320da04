import { advised, InputError, LimitError } from '../errors.ts';
import { optionsOf } from '../notices.ts';
import { collectColumns } from './cells/collect.ts';
import { scanOfStored } from './cells/whole-columns.ts';
import { sharedPeriods } from './dates/labels.ts';
import { npyFrame } from './formats/npy/read.ts';
import { type FormatHints, sniffBinaryFormat, startsWith } from './formats/sniff.ts';
import { textSheet } from './formats/text-sheet.ts';
import { withLayout } from './layout/known.ts';
import { findLongRoles, pivotLong } from './layout/long.ts';
import { locateColumns } from './layout/names.ts';
import { findSheet } from './layout/sheet.ts';
import { refuseSearchSummary } from './layout/summaries.ts';
import { MAX_BYTES } from './limits.ts';
import type { Format, SharedPeriods, TableOptions } from './options.ts';
import { readOptionsSchema } from './options.ts';
import { type Group, groupRows, readEach, rowsWhere, withSeparatingColumn } from './panel.ts';
import { selectRows } from './select.ts';
import { bytesIn, type Source, sourceOf, startOf } from './source.ts';
import { distinctIn, type Frame, type Sheet } from './stages.ts';
import type { Table } from './table.ts';

/** Enough to tell each binary format by. */
const MAGIC_BYTES = 16;

/** Reads a user's file into columns of numbers, or throws an InputError that says what stands in the way. */
export async function readTable(file: Uint8Array | Source, options: FileOptions = {}): Promise<Table> {
  const audience = { accepts: optionsOf(readOptionsSchema), given: options };
  return (await advised(audience, () => readGroups(file, options, [])))[0].rows;
}

/** One table for each combination of values in the named columns. */
export async function readGroups(
  file: Uint8Array | Source,
  options: FileOptions,
  by: readonly string[],
): Promise<Group<Table>[]> {
  const { maxBytes = MAX_BYTES, price, columns } = options;
  const { content, ...packing } = await unpack(file, maxBytes);
  const needed = price !== undefined && columns?.length ? [...new Set([...columns, price])] : columns;
  return readFrames(content, { ...options, columns: needed, maxBytes }, by, (frame, shared) =>
    selectRows({ ...frame, facts: { ...frame.facts, ...packing } }, { ...options, shared }),
  );
}

/** A file's rows under their names, for a caller that knows better than the reader what each column is for. */
export async function openSheet(file: Uint8Array | Source, options: FileOptions): Promise<Sheet> {
  const { maxBytes = MAX_BYTES } = options;
  const { content, ...packing } = await unpack(file, maxBytes);
  const sheet = await readSheet(content, { ...options, maxBytes, format: formatOf(content, options) });
  return rowsWhere(withLayout({ ...sheet, facts: { ...sheet.facts, ...packing } }), options.where);
}

export type FileOptions = TableOptions & FormatHints & { maxBytes?: number };
type Options = FileOptions & { maxBytes: number };

/** The content of a file, decompressed if need be. The limit applies to what comes out. */
async function unpack(
  file: Uint8Array | Source,
  maxBytes: number,
): Promise<{ content: Uint8Array | Source; compression?: 'gzip' }> {
  const source = sourceOf(file);
  if (source.size > maxBytes) throw new LimitError(`The file is larger than the limit of ${maxBytes} bytes.`);
  if (!startsWith(startOf(source, 2), '\x1f\x8b')) return { content: file };
  const { gunzip } = await import('./formats/gzip.ts');
  return { content: gunzip(bytesIn(file), maxBytes), compression: 'gzip' };
}

/** Nothing for text, whose format is found once it is decoded. */
function formatOf(file: Uint8Array | Source, options: FileOptions): Format | undefined {
  const format = options.format ?? sniffBinaryFormat(startOf(sourceOf(file), MAGIC_BYTES));
  if (options.sheet !== undefined && format !== 'xlsx')
    throw new InputError('Option sheet is set, but the file is not a workbook.');
  return format;
}

async function readFrames(
  file: Uint8Array | Source,
  options: Options,
  by: readonly string[],
  select: (frame: Frame, shared?: SharedPeriods) => Table,
): Promise<Group<Table>[]> {
  const format = formatOf(file, options);
  if (format === 'npy') {
    if (by.length > 0 || options.where?.length)
      throw new InputError('A NumPy array has no column by which to choose or group its rows.');
    return [{ keys: [], rows: select(npyFrame(sourceOf(file), options)) }];
  }
  const sheet = withLayout(await readSheet(file, { ...options, format }));
  refuseSearchSummary(sheet.names, sheet);
  const chosen = rowsWhere(sheet, options.where);
  let models: string[] | undefined;
  const { clusters } = options;
  const modelColumn = clusters === undefined ? undefined : findLongRoles(chosen, options)?.model;
  const explained = (error: unknown, rows: Sheet, keys: (string | undefined)[]) =>
    by.length > 0 ? withSeparatingColumn(error, rows, keys) : error;
  const frames = readEach(groupRows(chosen, by, { clusters, modelColumn }), options, (rows) => {
    const roles = findLongRoles(rows, options);
    if (options.sameModels && roles && !roles.stack)
      models ??= distinctIn(chosen, locateColumns(chosen.names, [roles.model])[0]);
    try {
      return { rows, frame: roles ? pivotLong(rows, roles, options, models) : collectColumns(rows, options) };
    } catch (error) {
      throw explained(error, rows, [roles?.period, roles?.model]);
    }
  });
  const labels = options.isPanel ? frames.flatMap(({ rows }) => rows.frame.labels ?? []) : [];
  const shared = frames[0] && sharedPeriods(labels, frames[0].rows.frame.facts, options);
  return readEach(frames, options, ({ rows, frame }) => {
    try {
      return select(frame, shared);
    } catch (error) {
      throw explained(error, rows, [frame.facts.periodColumn, frame.facts.modelColumn]);
    }
  });
}

async function readSheet(file: Uint8Array | Source, options: Options): Promise<Sheet> {
  if (options.format === 'npy') {
    const { columns, facts } = npyFrame(sourceOf(file), {});
    const stored = columns.map(({ values }) => values);
    const names = columns.map(({ name }) => name);
    return { names, stored, scan: scanOfStored(stored), unit: 'row', facts: { ...facts, headerLine: 0 } };
  }
  // These two load large libraries, which most reads never need.
  if (options.format === 'xlsx')
    return findSheet(
      await (await import('./formats/xlsx/read.ts')).xlsxGrid(bytesIn(file), options),
      options,
    );
  if (options.format === 'parquet')
    return (await import('./formats/parquet/read.ts')).parquetSheet(file, options);
  return textSheet(file, options);
}
