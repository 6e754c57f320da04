import { fileURLToPath } from 'node:url';
import { Package } from './support/package.ts';

/** Every release that today's code must stay compatible with. Add a line for each new one, and remove none. */
const RELEASED = [
  { name: '0.1.0', format: 1, commit: '40d95f70de30ecad06fffae120819a9bdb738003' },
  { name: '0.2.0', format: 2, commit: '7a01069bd1330fd6acb08c97616126eb40faf700' },
];

const folderAt = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** The working tree, as `npm run build` left it. */
export const today = new Package(folderAt(''));

export const RELEASES = RELEASED.map((release) =>
  Object.assign(new Package(folderAt(`.released/${release.commit}`)), release),
);
export type Release = (typeof RELEASES)[number];
