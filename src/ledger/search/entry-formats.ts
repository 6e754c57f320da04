import { InputError } from '../../errors.ts';
import { firstNewSetting, notInFormat1 } from '../formats.ts';
import { canonicalBytes } from '../json.ts';
import { type Entry, entrySchema } from './entries.ts';

function firstNewField(entry: Entry): string | undefined {
  switch (entry.type) {
    case 'project': {
      const { definition } = entry;
      return definition.ledgerFormat || definition.held
        ? 'ledgerFormat'
        : firstNewSetting({ ...definition, riskFree: definition.data.riskFree });
    }
    case 'contribution':
      return entry.search ? 'search' : entry.disclosed?.params && 'params';
    case 'reveal':
      return entry.disclosed.params && 'params';
    case 'withdrawal':
    case 'test':
    case 'closing':
      return undefined;
  }
}

/** The schema admits the fields of every format; this holds an entry to those of its own. */
export function checkFormat(entry: Entry): void {
  switch (entry.format) {
    case 1: {
      const field = firstNewField(entry);
      if (field) throw notInFormat1(field);
      return;
    }
    case 2: {
      if (entry.type !== 'project') return;
      const { ledgerFormat, calibrated, data, holdout, finalists, held } = entry.definition;
      if (!holdout !== !finalists || !holdout !== !held)
        throw new InputError('holdout, finalists and held go together');
      if (ledgerFormat === 2 && calibrated !== undefined && !data.logLong && !data.logShort) return;
      throw new InputError(
        'a definition in format 2 states ledgerFormat and calibrated, and stores no logarithms',
      );
    }
    default:
      entry.format satisfies never;
  }
}

/** Checked on the way in, because an entry that no reader accepts could never be taken out again. */
export function encodeEntry(entry: Entry): Uint8Array {
  checkFormat(entry);
  return canonicalBytes(entrySchema.parse(entry));
}
