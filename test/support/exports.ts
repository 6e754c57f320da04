import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { verifyExport } from '../../sdk/index.ts';
import { canonicalJson } from '../../src/ledger/json.ts';
import { toHex } from '../../src/log/bytes.ts';
import { signCheckpoint } from '../../src/log/checkpoint.ts';
import { appendLeaf, EMPTY_TREE, leafHash, rootHash } from '../../src/log/tree.ts';

/** An export in memory, as a map from paths to bytes. */
export async function exportOf(client, slug) {
  const files = new Map<string, Buffer>();
  for await (const { path, content } of client.exportProject(slug)) {
    const chunks = [];
    for await (const chunk of content) chunks.push(chunk);
    files.set(path, Buffer.concat(chunks));
  }
  return files;
}

export const verifyFiles = (files, options = {}) =>
  verifyExport((path) => files.get(path) ?? Promise.reject(new Error('absent')), options);

export const verifyFolder = (folder, options = {}) =>
  verifyExport((path) => readFileSync(join(folder, path)), options);

export const entryLines = (files) => files.get('entries.jsonl').toString().trimEnd().split('\n');

export const withLines = (files, lines) =>
  new Map(files).set('entries.jsonl', Buffer.from(`${lines.join('\n')}\n`));

/** What a dishonest server could do: change entries, then hash and sign the result correctly. */
export function forge(files, signer, change) {
  const entries = entryLines(files).map((line) => JSON.parse(line));
  const forged = new Map(files);
  change(entries, forged);
  const lines = entries.map(canonicalJson);
  const leaves = lines.map((line) => leafHash(Buffer.from(line)));
  const tree = leaves.reduce((frontier, leaf) => appendLeaf(frontier, leaf).frontier, EMPTY_TREE);
  return withLines(forged, lines)
    .set('leaves', Buffer.from(leaves.map((leaf) => `${toHex(leaf)}\n`).join('')))
    .set('checkpoint', Buffer.from(signCheckpoint({ size: tree.size, root: rootHash(tree) }, signer)));
}
