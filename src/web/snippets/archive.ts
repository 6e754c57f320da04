import { shellWord } from '../links.ts';
import type { CitedLog } from '../parts/citation.tsx';

/** The command that checks this very state, and writes a report of its own. */
export function checkingCommand({ key, size, root }: CitedLog): string {
  return `reality-ledger verify ARCHIVE.zip --size ${size} --root ${shellWord(root)} --key ${shellWord(key)} --report checked.html`;
}

export const WITH_WITNESSES: string =
  'Add --witness KEY for each witness that you trust. For a forward test, --within 0 then fails unless they saw every prediction before its deadline.';
