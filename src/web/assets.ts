import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { digestOf } from '../ledger/blob.ts';

const TYPES = { 'site.js': 'text/javascript', 'style.css': 'text/css' } as const;
export type AssetName = keyof typeof TYPES;
export const ASSET_NAMES = Object.keys(TYPES) as AssetName[];

const folder = join(
  dirname(createRequire(import.meta.url).resolve('reality-ledger/package.json')),
  'dist',
  'browser',
);
const loaded = new Map<AssetName, { text: string; type: string; href: string }>();

/** A built file. Its address changes with its content, so browsers may keep it for good. */
export function asset(name: AssetName): { text: string; type: string; href: string } {
  let found = loaded.get(name);
  if (!found) {
    const bytes = readFileSync(join(folder, name));
    found = {
      text: bytes.toString(),
      type: `${TYPES[name]}; charset=utf-8`,
      href: `/assets/${name}?v=${digestOf(bytes).slice(0, 10)}`,
    };
    loaded.set(name, found);
  }
  return found;
}
