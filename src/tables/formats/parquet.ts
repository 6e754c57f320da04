import { type Compressors, type FileMetaData, parquetMetadata, parquetRead, parquetSchema } from 'hyparquet';
import { InputError } from '../../errors.ts';
import { type StoredColumn, scanStored, storeColumn } from '../cells/whole-columns.ts';
import { isUnnamed } from '../layout/names.ts';
import { checkSize } from '../limits.ts';
import type { Sheet } from '../stages.ts';
import { quote } from '../wording.ts';
import { toCells } from './parquet-cells.ts';
import { loadCodecs, tooLarge } from './parquet-codecs.ts';
import { FloatReader, floatColumns } from './parquet-floats.ts';
import { readNotes, splitLevels } from './parquet-notes.ts';

/** Columns of any type, as hyparquet gives them. */
async function readValues(
  bytes: Uint8Array,
  metadata: FileMetaData,
  columns: string[],
  compressors: Compressors,
): Promise<Map<string, unknown[]>> {
  const values = new Map(columns.map((name) => [name, [] as unknown[]]));
  const chunks: { columnName: string; columnData: ArrayLike<unknown>; rowStart: number }[] = [];
  const slice = (start: number, end?: number) => new Uint8Array(bytes.subarray(start, end)).buffer;
  await parquetRead({
    file: { byteLength: bytes.length, slice },
    metadata,
    // Looking each column up in a list is slow in a wide table, and no list means all.
    columns: columns.length < parquetSchema(metadata).children.length ? columns : undefined,
    compressors,
    onChunk: (chunk) => chunks.push(chunk),
  });
  for (const { columnName, columnData } of chunks.sort((a, b) => a.rowStart - b.rowStart)) {
    const list = values.get(columnName);
    for (let k = 0; k < columnData.length; k++) list?.push(columnData[k]);
  }
  return values;
}

async function readColumns(
  bytes: Uint8Array,
  maxBytes: number,
  onRows?: (rows: number) => void,
): Promise<{ columns: Map<string, StoredColumn>; levels: string[]; periodIndex?: 0 }> {
  const metadata = parquetMetadata(bytes);
  const rows = metadata.row_groups.reduce((sum, group) => sum + Number(group.num_rows), 0);
  const elements = parquetSchema(metadata).children.map(({ element }) => element);
  const names = elements.map(({ name }) => name);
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
  const values = await readValues(
    bytes,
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
  const reader = new FloatReader(bytes, fleeting);
  for (const element of elements) {
    const float = floats.get(element.name);
    const cells = float ? reader.read(float) : toCells(values.get(element.name) ?? [], element, notes);
    columns.set(element.name, storeColumn(cells));
    values.delete(element.name);
  }
  const [index] = indexes;
  const givesPeriods = indexes.length === 1 && (!isUnnamed(index) || notes.frequencies.has(index));
  return { columns, levels: notes.levels, periodIndex: givesPeriods ? 0 : undefined };
}

/** `onRows` hears the number of rows as soon as the footer gives it, before any is read. */
export async function parquetSheet(
  bytes: Uint8Array,
  maxBytes: number,
  onRows?: (rows: number) => void,
): Promise<Sheet> {
  const { columns, levels, periodIndex } = await readColumns(bytes, maxBytes, onRows).catch(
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
    scan: (visit) => scanStored(stored, visit),
  };
}
