import { isBefore } from '../../src/ledger/entry-time.ts';
import type { Entry } from '../../src/ledger/search/entries.ts';

/** What format 2 refuses and format 1 only reports, since an honest server of that format could have written it. */
export interface Irregularity {
  entry: number;
  kind: 'time' | 'conclusion';
  message: string;
}

/** `conclusion` is that of the rerun, for a recorded test. The stored one is never repeated, since it is in doubt. */
export function irregularitiesOf(
  entry: Entry,
  { previousTime, conclusion }: { previousTime?: string; conclusion?: string },
): Irregularity[] {
  const found: Irregularity[] = [];
  if (previousTime !== undefined && isBefore(entry.time, previousTime)) {
    const message = `it is dated ${entry.time}, before its predecessor's ${previousTime}`;
    found.push({ entry: entry.index, kind: 'time', message });
  }
  if (entry.type === 'test' && entry.conclusion !== conclusion) {
    const message = `its stored conclusion is not the one that its result gives: ${conclusion}`;
    found.push({ entry: entry.index, kind: 'conclusion', message });
  }
  return found;
}
