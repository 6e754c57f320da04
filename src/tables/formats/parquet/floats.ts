/** Flat DOUBLE and FLOAT columns, decoded in place. hyparquet would pass each value through several plain arrays. */
import type { ColumnMetaData, Compressors, FileMetaData, SchemaElement } from 'hyparquet';
import { decompressPage } from 'hyparquet/src/datapage.js';
import type { Source } from '../../source.ts';
import { cutShort, type Page, part, verifiedPages } from './chunks.ts';
import { scratch } from './codecs.ts';
import { isRunOfOnes, readRuns, viewOf } from './runs.ts';

const DICTIONARY = ['PLAIN_DICTIONARY', 'RLE_DICTIONARY'];
/** The footer lists those of the levels too. */
const ENCODINGS = ['PLAIN', ...DICTIONARY, 'RLE', 'BIT_PACKED'];

export interface FloatColumn {
  isOptional: boolean;
  chunks: { chunk: ColumnMetaData; rows: number }[];
}

/** Those among the top-level elements that `FloatReader` can read, by name. */
export function floatColumns(metadata: FileMetaData, elements: SchemaElement[]): Map<string, FloatColumn> {
  const columns = new Map<string, FloatColumn>();
  for (const { name, type, converted_type, logical_type, repetition_type: repetition } of elements) {
    if (
      (type === 'DOUBLE' || type === 'FLOAT') &&
      !converted_type &&
      !logical_type &&
      repetition !== 'REPEATED'
    )
      columns.set(name, { isOptional: repetition !== 'REQUIRED', chunks: [] });
  }
  const types = new Map(elements.map(({ name, type }) => [name, type]));
  for (const [index, group] of metadata.row_groups.entries()) {
    for (const { meta_data: chunk, file_path: elsewhere } of group.columns) {
      if (!chunk || elsewhere) return new Map();
      const [name] = chunk.path_in_schema;
      const isKnown = chunk.type === types.get(name) && chunk.encodings?.every((e) => ENCODINGS.includes(e));
      const count = columns.get(name)?.chunks.push({ chunk, rows: Number(group.num_rows) });
      if (!isKnown || count !== index + 1) columns.delete(name);
    }
  }
  return new Map([...columns].filter(([, { chunks }]) => chunks.length === metadata.row_groups.length));
}

export class FloatReader {
  readonly #file: Source;
  readonly #compressors: Compressors;
  readonly #chunk = scratch(Uint8Array);
  readonly #dictionary = scratch(Float64Array);
  readonly #indices = scratch(Uint32Array);
  readonly #levels = scratch(Uint32Array);

  constructor(file: Source, compressors: Compressors) {
    this.#file = file;
    this.#compressors = compressors;
  }

  /** Fills `values`. A null becomes NaN. */
  read({ chunks, isOptional }: FloatColumn, values: Float64Array): Float64Array {
    let row = 0;
    for (const { chunk, rows } of chunks) {
      this.#readChunk(chunk, isOptional, values.subarray(row, row + rows));
      row += rows;
    }
    return values;
  }

  #readChunk(chunk: ColumnMetaData, isOptional: boolean, output: Float64Array): void {
    if (output.length === 0) return;
    let dictionary: Float64Array = new Float64Array(0);
    let row = 0;
    for (const each of verifiedPages(this.#file, chunk, this.#chunk)) {
      const { levels, body, page } = this.#open(each, chunk, isOptional);
      if (each.header.type === 'DICTIONARY_PAGE') {
        if (page.num_values > body.length) throw cutShort();
        dictionary = readPlain(body, chunk, this.#dictionary(page.num_values));
        continue;
      }
      const values = part(output, row, page.num_values);
      const mayLack = levels && !isRunOfOnes(levels, values.length);
      const defined = mayLack && readRuns(levels, 1, this.#levels(values.length));
      const present = defined ? values.subarray(0, countDefined(defined)) : values;
      if (page.encoding === 'PLAIN') readPlain(body, chunk, present);
      else if (!DICTIONARY.includes(page.encoding)) throw new Error(`a page is encoded as ${page.encoding}`);
      else if (present.length > 0)
        lookUp(dictionary, readRuns(body.subarray(1), body[0], this.#indices(present.length)), present);
      if (defined) spread(values, defined, present.length);
      row += values.length;
    }
    if (row < output.length) throw cutShort();
  }

  /** The first version of a data page compresses its levels with its values, and the second does not. */
  #open({ header, stored }: Page, { codec }: ColumnMetaData, isOptional: boolean) {
    const { type, uncompressed_page_size: size, data_page_header_v2: second } = header;
    const decompress = (bytes: Uint8Array, length: number) =>
      decompressPage(bytes, length, codec, this.#compressors);
    if (type === 'DATA_PAGE_V2' && second) {
      const levels = part(stored, second.repetition_levels_byte_length, second.definition_levels_byte_length);
      const start = second.repetition_levels_byte_length + levels.length;
      const rest = stored.subarray(start);
      const body = second.is_compressed !== false && size !== start ? decompress(rest, size - start) : rest;
      return { page: second, levels: isOptional ? levels : undefined, body };
    }
    if (type === 'DICTIONARY_PAGE' && header.dictionary_page_header)
      return { page: header.dictionary_page_header, body: decompress(stored, size) };
    const page = header.data_page_header;
    if (type !== 'DATA_PAGE' || !page) throw new Error('a page is of no known type');
    const whole = decompress(stored, size);
    if (!isOptional) return { page, body: whole };
    const levels = part(whole, 4, viewOf(whole).getUint32(0, true));
    return { page, levels, body: whole.subarray(4 + levels.length) };
  }
}

function readPlain(bytes: Uint8Array, { type }: ColumnMetaData, output: Float64Array): Float64Array {
  if (type === 'DOUBLE') {
    new Uint8Array(output.buffer, output.byteOffset).set(part(bytes, 0, output.byteLength));
  } else {
    const view = viewOf(part(bytes, 0, 4 * output.length));
    for (let k = 0; k < output.length; k++) output[k] = view.getFloat32(4 * k, true);
  }
  return output;
}

function lookUp(dictionary: Float64Array, indices: Uint32Array, output: Float64Array): void {
  for (let k = 0; k < indices.length; k++) {
    const index = indices[k];
    if (index >= dictionary.length) throw new Error('a page points outside its dictionary');
    output[k] = dictionary[index];
  }
}

function countDefined(levels: Uint32Array): number {
  let count = 0;
  for (let k = 0; k < levels.length; k++) count += levels[k];
  return count;
}

/** Moves the first `count` values to the rows that are defined, last first so that none is overwritten. */
function spread(values: Float64Array, defined: Uint32Array, count: number): void {
  for (let row = values.length - 1, left = count; row >= left; row--)
    values[row] = defined[row] ? values[--left] : Number.NaN;
}
