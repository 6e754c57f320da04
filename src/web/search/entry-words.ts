import { count } from '../../analysis/wording.ts';
import type { Entry } from '../../ledger/search/entries.ts';

export function describeEntry(entry: Entry): string {
  switch (entry.type) {
    case 'project':
      return 'Project created';
    case 'contribution':
      return `${count(entry.models, 'model')} ${entry.imported ? 'imported' : 'added'}`;
    case 'reveal':
      return `Entry ${entry.contribution} revealed`;
    case 'withdrawal':
      return `Entry ${entry.contribution} withdrawn`;
    case 'test':
      return `Test recorded: ${entry.test}`;
    case 'closing':
      return 'Project closed';
  }
}

/** What the team wrote with an entry. */
export function remarkOf(entry: Entry): string | undefined {
  switch (entry.type) {
    case 'contribution':
      return entry.note;
    case 'withdrawal':
    case 'closing':
      return entry.reason;
    case 'project':
    case 'reveal':
    case 'test':
      return undefined;
  }
}
