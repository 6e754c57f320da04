import { readdirSync, readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { crc32 } from 'node:zlib';
import { unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { openPromise } from 'yauzl';
import { zipped } from '../../src/web/zip.ts';
import { run, useScratch } from '../support/command.ts';

const scratch = useScratch();
const FOLDER = 'test/fixtures/format-1/export';
const some = new Uint8Array(3);

function filesUnder(prefix) {
  const paths = readdirSync(FOLDER, { recursive: true, withFileTypes: true })
    .filter((each) => each.isFile())
    .map((each) => join(each.parentPath, each.name));
  return Object.fromEntries(
    paths.map((path) => [prefix + relative(FOLDER, path), new Uint8Array(readFileSync(path))]),
  );
}
const zipWith = (more = {}, options = {}) => Buffer.from(zipSync({ ...filesUnder('p/'), ...more }, options));
const verify = (bytes, name = 'a.zip') => run(['verify', scratch(name, bytes), '--json']);

/** Changes a field in a file's row of the directory. */
function patched(zip, name, offset, value, width = 4) {
  zip.writeUIntLE(value, zip.lastIndexOf(name) - 46 + offset, width);
  return zip;
}

test.each([
  ['at the top', filesUnder('')],
  ['behind a dot', filesUnder('./')],
  ['with backslashes', filesUnder('package\\p\\')],
  [
    'from a Mac',
    {
      'é p/': new Uint8Array(),
      ...filesUnder('é p/'),
      '__MACOSX/é p/._checkpoint': some,
      'é p/.DS_Store': some,
    },
  ],
  ['among other files', { ...filesUnder('paper/ledger/'), 'paper/model/checkpoint': some }],
])('an export %s verifies as its folder does', async (_, files) => {
  expect(await verify(zipSync(files), 'no-ending')).toEqual({
    ...(await run(['verify', FOLDER, '--json'])),
    status: 0,
  });
});

const { 'p/leaves': _, ...lacking } = filesUnder('p/');
const padded = (bytes) => zipWith({ 'p/key': new Uint8Array(bytes) });
const heavy = () => ({ ballast: [new Uint8Array(6e6), { level: 0 }] });

test.each([
  ['the path "p/../../x" leads out of it', () => zipWith({ 'p/../../x': some })],
  ['the path "/etc/x" leads out of it', () => zipWith({ '/etc/x': some })],
  ['the path "../x" leads out of it', () => zipWith({ '..\\x': some })],
  ['two files named "p/key"', () => zipWith({ 'p/./key': some })],
  ['two files named "p/KEY"', () => zipWith({ 'p/KEY': some })],
  ['over 100 times its size', () => patched(zipWith(), 'p/leaves', 24, 1e8)],
  [
    'key in the zip: it unpacks to more bytes than the zip states',
    () => patched(padded(1e6), 'p/key', 24, 100),
  ],
  ['key in the zip: it is larger than 512 MiB', () => patched(zipWith(heavy()), 'p/key', 24, 2 ** 29 + 1)],
  ['key in the zip: it is encrypted', () => patched(zipWith(), 'p/key', 8, 1, 2)],
  ['key in the zip: it is compressed by method 12', () => patched(zipWith(), 'p/key', 10, 12, 2)],
  ['it is cut short', () => zipWith().subarray(0, -30)],
  ['is not a zip file', () => Buffer.from('<html>')],
  ['it holds no export', () => zipSync({ 'a.txt': some })],
  ['it holds 2 exports, in "p", "q"', () => zipWith(filesUnder('q/'))],
  ["the export's file leaves is missing", () => zipSync(lacking)],
])('a zip is refused: %s', async (message, make) => {
  expect(await verify(make())).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

test('the writer passes 65,535 files, and two other libraries read them', async () => {
  const contentOf = (k) => Buffer.from(`file ${k}`);
  async function* files() {
    for (const path of ['checkpoint', 'entries.jsonl'])
      yield { path, content: [some, new Uint8Array(), some] };
    for (let k = 0; k < 66_000; k++) yield { path: `blobs/${k}`, content: [contentOf(k)] };
  }
  await writeFile(scratch('many.zip'), zipped(files(), { folder: 'p', time: '2030-02-03T04:05:06Z' }));
  const unpacked = unzipSync(readFileSync(scratch('many.zip')));
  expect(Object.keys(unpacked)).toHaveLength(66_002);
  expect(contentOf(65_999).equals(unpacked['p/blobs/65999'])).toBe(true);
  const zip = await openPromise(scratch('many.zip'));
  expect(zip.entryCount).toBe(66_002);
  for await (const entry of zip.eachEntry()) {
    expect(entry.crc32).toBe(crc32(new Uint8Array(6)));
    expect(entry.getLastModDate({ timezone: 'UTC' }).toISOString()).toBe('2030-02-03T04:05:06.000Z');
    break;
  }
});
