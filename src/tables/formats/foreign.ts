/** Formats that are not read. Each is known by its first bytes, so that the refusal can say how to convert it. */
import { tableError } from '../remedies.ts';

const SAVE = 'Save the table as CSV or .xlsx.';
const FROM_R = 'In R, load it and save the table with write.csv().';
const UNPACK = 'Unpack it first, or compress it with gzip.';
const withPandas = (reader: string) =>
  `In Python, load it with ${reader} and save the table with to_csv() or to_parquet().`;

/** The first bytes as a pattern, with each byte in hexadecimal and followed by a space. */
const bytesLike = (pattern: string) => new RegExp(`^(?:${pattern})`);
const hexOf = (bytes: Iterable<number>) =>
  Array.from(bytes, (byte) => `${byte.toString(16).padStart(2, '0')} `).join('');
const text = (magic: string) => hexOf(Array.from(magic, (letter) => letter.charCodeAt(0)));

const FOREIGN: [start: string, name: string, cure: string][] = [
  ['d0 cf 11 e0', 'an old or password-protected Excel workbook', SAVE],
  [text('%PDF-'), 'a PDF document', SAVE],
  // Before release 117, a data set starts with its release, its byte order, and the number 1.
  [
    `${text('<stata_dta>')}|(?:6[6-9cef]|7[0-3]) 0[0-2] 01 00`,
    'a Stata data set',
    'In Stata, save it as CSV with export delimited.',
  ],
  [
    `${text('ARROW1\0\0')}|${text('FEA1')}(?:.. ){0,11}00`,
    'a Feather (Arrow) file',
    withPandas('pandas.read_feather()'),
  ],
  ['ff ff ff ff .. .. .. 00', 'an Arrow stream', withPandas('pyarrow.ipc.open_stream().read_pandas()')],
  [
    `${text('MATLAB ')}3. 2e 3. ${text(' MAT-f')}`,
    'a MATLAB data file',
    'In MATLAB, save the table as CSV with writetable or writematrix.',
  ],
  [
    `58 0a 00 00 00 0[23]|42 0a 0[23] 00 00 00|41 0a 3[23] 0a (?:3. ){6}0a`,
    'an R object, from saveRDS()',
    FROM_R,
  ],
  ['52 44 (?:58|41|42) 3[23] 0a (?:58|41|42) 0a', 'an R workspace, from save()', FROM_R],
  ['80 0[2-5]', 'a Python pickle', withPandas('pandas.read_pickle(), if you trust it,')],
  [text('\x89HDF\r\n'), 'an HDF5 or NetCDF file', withPandas('pandas.read_hdf() or xarray')],
  [`${text('CDF')}0[125]`, 'a NetCDF file', withPandas('xarray.open_dataset().to_dataframe()')],
  ['(?:00 ){12}c2 ea 81 60', 'a SAS data set', 'In SAS, save it as CSV with PROC EXPORT.'],
  [text('HEADER RECORD***'), 'a SAS transport file', withPandas('pandas.read_sas()')],
  [`${text('$FL')}3[23] ${text('@(#)')}`, 'an SPSS data set', 'In SPSS, save it as CSV with SAVE TRANSLATE.'],
  [text('SQLite format 3\0'), 'an SQLite database', 'Export one table as CSV.'],
  [`(?:.. ){8}${text('DUCK')}.. 00`, 'a DuckDB database', 'Export one table as CSV or Parquet with COPY.'],
  [`${text('ORC')}(?:.. )*0[0-8]`, 'an ORC file', withPandas('pandas.read_orc()')],
  [text('Obj\x01'), 'an Avro file', 'Save the table as CSV or Parquet.'],
  [`${text('BZh')}3. ${text('1AY&SY')}`, 'compressed with bzip2', UNPACK],
  [text('\xfd7zXZ\0'), 'compressed with xz', UNPACK],
  ['28 b5 2f fd', 'compressed with Zstandard', UNPACK],
  [`${text('7z')}bc af 27 1c`, 'a 7-Zip archive', UNPACK],
  [text('Rar!\x1a\x07'), 'a RAR archive', UNPACK],
];

/** Refuses a file whose first bytes are those of a format that is not read. */
export function refuseForeign(start: Uint8Array): void {
  const hex = hexOf(start);
  const known = FOREIGN.find(([pattern]) => bytesLike(pattern).test(hex));
  if (known) throw tableError('format-not-read', `The file is ${known[1]}. ${known[2]}`);
}

/** Refuses a zip file that is no workbook, by the names of its parts. */
export function refuseForeignZip(parts: readonly string[]): void {
  if (parts.length === 0 || parts.includes('xl/workbook.xml')) return;
  const has = (form: RegExp) => parts.some((part) => form.test(part));
  const kinds: [RegExp, string][] = [
    [/^xl\/workbook\.bin$/, `a binary Excel workbook (.xlsb). ${SAVE}`],
    [/^content\.xml$/, `an OpenDocument file (.ods). ${SAVE}`],
    [/\.npy$/, 'an archive of NumPy arrays (.npz). Save one array with numpy.save().'],
    [/(?:^|\/)data\.pkl$/, 'a PyTorch file. Save one tensor with numpy.save().'],
    [/\.(?:csv|tsv|txt|json|parquet)$/i, `a zip archive, not a workbook. ${UNPACK}`],
  ];
  const known = kinds.find(([form]) => has(form));
  if (known) throw tableError('format-not-read', `The file is ${known[1]}`);
}
