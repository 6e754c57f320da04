import { InputError } from '../../../errors.ts';
import { remedy } from '../../../notices.ts';
import { tableError } from '../../remedies.ts';
import { type Source, startOf } from '../../source.ts';
import { NPY_MAGIC, startsWith } from '../sniff.ts';

export interface NpyHeader {
  /** NumPy's code without the byte order, such as f8. */
  type: string;
  littleEndian: boolean;
  columnMajor: boolean;
  rows: number;
  columns: number;
  dataStart: number;
}

const LONGEST_HEADER = 65_535;

/** The header is a Python dictionary: {'descr': '<f8', 'fortran_order': False, 'shape': (3, 2), } */
export function readNpyHeader(source: Source): NpyHeader {
  const { text, dataStart } = headerText(source);
  if (/'descr':\s*\[/.test(text)) {
    throw new InputError('The .npy file holds records with named fields. Save a plain array of numbers.');
  }
  const descr = /'descr':\s*'([<>|=]?)([^']*)'/.exec(text);
  const order = /'fortran_order':\s*(True|False)/.exec(text);
  const shape = /'shape':\s*\(([\d\sL,]*)\)/.exec(text);
  if (!descr || !order || !shape) throw new InputError('The header of the .npy file is damaged.');
  const sizes = (shape[1].match(/\d+/g) ?? []).map(Number);
  if (sizes.length < 1 || sizes.length > 2) {
    throw new InputError(
      `The .npy array has ${sizes.length} dimensions. It needs one or two: a row a period, a column a model.`,
    );
  }
  const [rows, columns = 1] = sizes;
  return {
    type: descr[2],
    littleEndian: descr[1] !== '>',
    columnMajor: order[1] === 'True',
    rows,
    columns,
    dataStart,
  };
}

function headerText(source: Source): { text: string; dataStart: number } {
  const bytes = startOf(source, 12 + LONGEST_HEADER);
  if (!startsWith(bytes, NPY_MAGIC))
    throw tableError(
      'not-npy',
      'The file is not in .npy format.',
      remedy('format', 'says what kind of file it is'),
    );
  if (bytes.length < 12) throw new InputError('The .npy file is cut short in its header.');
  const version = bytes[6];
  if (version < 1 || version > 3) throw new InputError(`Version ${version} of the .npy format is not known.`);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [start, length] = version === 1 ? [10, view.getUint16(8, true)] : [12, view.getUint32(8, true)];
  if (start + length > source.size) throw new InputError('The .npy file is cut short in its header.');
  const text = new TextDecoder().decode(bytes.subarray(start, start + Math.min(length, LONGEST_HEADER)));
  return { text: text.replaceAll('"', "'"), dataStart: start + length };
}
