import {
  type AsyncBuffer,
  type Compressors,
  type FileMetaData,
  parquetMetadataAsync,
  parquetRead,
  parquetSchema,
} from 'hyparquet';
import { InputError } from '../../../errors.ts';
import { quote } from '../../../wording.ts';
import { allocateColumns } from '../../cells/store.ts';
import { type StoredColumn, scanOfStored, storeColumn } from '../../cells/whole-columns.ts';
import { isUnnamed } from '../../layout/names.ts';
import { checkSize, tooLarge } from '../../limits.ts';
import type { TableOptions } from '../../options.ts';
import { bytesBetween, type Source, sourceOf } from '../../source.ts';
import type { Sheet } from '../../stages.ts';
import { toCells } from './cells.ts';
import { verifiedPages } from './chunks.ts';
import { loadCodecs, scratch } from './codecs.ts';
import { FloatReader, floatColumns } from './floats.ts';
import { readNotes, splitLevels } from './notes.ts';
import { STAMP_PARSERS } from './times.ts';

type Options = Pick<TableOptions, 'onRows' | 'allocate' | 'localClock'> & { maxBytes: number };

function asyncBufferOf(source: Source): AsyncBuffer {
  return {
    byteLength: source.size,
    slice(start, end = source.size) {
      if (!(start >= 0 && start <= end && end <= source.size))
        throw new Error('a part lies outside the file');
      return bytesBetween(source, start, end).buffer;
    },
  };
}

/** Columns of any type, as hyparquet gives them. */
async function readValues(
  file: AsyncBuffer,
  metadata: FileMetaData,
  columns: string[],
  compressors: Compressors,
): Promise<Map<string, unknown[]>> {
  const values = new Map(columns.map((name) => [name, [] as unknown[]]));
  const chunks: { columnName: string; columnData: ArrayLike<unknown>; rowStart: number }[] = [];
  await parquetRead({
    file,
    metadata,
    // Looking each column up in a list is slow in a wide table, and no list means all.
    columns: columns.length < parquetSchema(metadata).children.length ? columns : undefined,
    compressors,
    parsers: STAMP_PARSERS,
    onChunk: (chunk) => chunks.push(chunk),
  });
  for (const { columnName, columnData } of chunks.sort((a, b) => a.rowStart - b.rowStart)) {
    const list = values.get(columnName);
    for (let k = 0; k < columnData.length; k++) list?.push(columnData[k]);
  }
  return values;
}

async function readColumns(
  source: Source,
  options: Options,
): Promise<{ columns: Map<string, StoredColumn>; levels: string[]; periodIndex?: 0 }> {
  const { maxBytes, onRows } = options;
  const file = asyncBufferOf(source);
  const metadata = await parquetMetadataAsync(file);
  const rows = metadata.row_groups.reduce((sum, group) => sum + Number(group.num_rows), 0);
  const elements = parquetSchema(metadata).children.map(({ element }) => element);
  const names = elements.map(({ name }) => name);
  const interval = elements.find(({ converted_type }) => converted_type === 'INTERVAL');
  if (interval)
    throw new InputError(
      `Column ${quote(interval.name)} holds intervals, which are not read. Save them as numbers or text.`,
    );
  checkSize(rows, names.length);
  if (8 * rows * names.length > maxBytes) throw tooLarge(maxBytes);
  onRows?.(rows);
  const notes = readNotes(metadata, rows);
  const indexes = names.filter((name) => isUnnamed(name) || notes.indexes.includes(name));
  const { lasting, fleeting } = await loadCodecs(metadata, maxBytes);
  const floats = floatColumns(
    metadata,
    elements.filter(({ name }) => !notes.frequencies.has(name)),
  );
  // The reader of floats verifies its own pages as it goes.
  const spare = scratch(Uint8Array);
  for (const { meta_data: chunk } of metadata.row_groups.flatMap((group) => group.columns))
    if (chunk && !floats.has(chunk.path_in_schema[0])) verifiedPages(source, chunk, spare);
  const values = await readValues(
    file,
    metadata,
    names.filter((name) => !floats.has(name)),
    lasting,
  );
  if (new Set(names).size !== names.length || [...values.values()].some((list) => list.length !== rows)) {
    throw new Error('its columns differ in length, or share a name');
  }
  // pandas writes its index last, and the layout expects one first.
  const columns = new Map(indexes.map((name): [string, StoredColumn] => [name, []]));
  if (notes.range && !values.has(notes.range.name)) columns.set(notes.range.name, notes.range.labels);
  const reader = new FloatReader(source, fleeting);
  const room = allocateColumns({ rows, columns: floats.size }, options);
  let used = 0;
  for (const element of elements) {
    const float = floats.get(element.name);
    const cells = float
      ? reader.read(float, room[used++])
      : toCells(values.get(element.name) ?? [], element, notes, options.localClock);
    columns.set(element.name, storeColumn(cells));
    values.delete(element.name);
  }
  const [index] = indexes;
  const givesPeriods = indexes.length === 1 && (!isUnnamed(index) || notes.frequencies.has(index));
  return { columns, levels: notes.levels, periodIndex: givesPeriods ? 0 : undefined };
}

export async function parquetSheet(file: Uint8Array | Source, options: Options): Promise<Sheet> {
  const { columns, levels, periodIndex } = await readColumns(sourceOf(file), options).catch(
    (error: Error) => {
      throw error instanceof InputError
        ? error
        : new InputError(`The Parquet file is damaged or cut short: ${quote(error.message)}.`);
    },
  );
  const stored = [...columns.values()];
  const headings = [...columns.keys()].map((name) => splitLevels(name, levels));
  const params = headings.flatMap(({ name, params }) => (params ? [[name, params] as const] : []));
  return {
    names: headings.map(({ name }) => name),
    ...(params.length > 0 && { params: Object.fromEntries(params) }),
    periodIndex,
    unit: 'row',
    facts: { format: 'parquet' },
    stored,
    scan: scanOfStored(stored),
  };
}
