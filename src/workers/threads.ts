import { availableParallelism } from 'node:os';

export const THREADS: number = Math.min(availableParallelism(), 16);

/** Where a thread that runs one of this folder's files starts, whether in a checkout or in the built package. */
export function threadEntry(name: string): { url: URL; argv: string[]; execArgv: string[] } {
  const file = import.meta.url.endsWith('.ts') ? 'from-source' : name;
  // By way of the parent folder, since the bundled command runs this code from a folder beside this one.
  const url = new URL(`../workers/${file}.js`, import.meta.url);
  return { url, argv: [name], execArgv: [] };
}
