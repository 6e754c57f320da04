import { describeState, type Snapshot } from '../../analysis/forward/state.ts';
import type { PassedOver, Unchanged, Written } from '../../api/forward/writes.ts';
import type { Role } from '../../api/teams.ts';
import { InputError } from '../../errors.ts';
import type { Book } from '../../ledger/forward/book.ts';
import { periodFinder } from '../../ledger/forward/periods.ts';
import { type Found, notice, warned } from '../../notices.ts';
import { count, quote } from '../../wording.ts';
import type { Rows } from '../../workers/forward/upload-tasks.ts';
import { append } from '../write/append.ts';
import type { Attempt } from '../write/idempotency.ts';
import type { OpenForward } from './project.ts';
import { type ForwardDraft, writing } from './writing.ts';

// What predictions, outcomes and corrections share: their rows are matched to rounds, and a file's may be passed over.

export type RowNotes = Omit<Written, 'index' | 'receipt' | 'state'>;

export function nonePassedOver(): PassedOver {
  return { notRounds: 0, repeated: 0, late: 0, pending: 0 };
}

/** Gives a function from a period to its round. Only a file may have periods that are not rounds. */
export function roundFinder(
  book: Book,
  { isFile, rows }: Rows<{ period?: string }>,
): (period: string) => number | undefined {
  let bySpelling: ReturnType<typeof periodFinder> | undefined;
  const inAnotherSpelling = (period: string) => {
    bySpelling ??= periodFinder(
      book.rounds.map((round) => round.period),
      [...new Set(rows.flatMap((row) => row.period ?? []))],
    );
    return bySpelling(period);
  };
  return (period) => {
    const round = book.roundOf(period) ?? inAnotherSpelling(period);
    if (round !== undefined || isFile) return round;
    throw new InputError(
      notice('unknown-round', `period ${quote(period)}: is not in the schedule, which ${spanOf(book)}`),
    );
  };
}

function spanOf({ rounds }: Book): string {
  if (rounds.length === 0) return 'is empty';
  return `runs from ${quote(rounds[0].period)} to ${quote(rounds[rounds.length - 1].period)}`;
}

export function notesOf(
  { book }: Snapshot,
  sent: Rows<{ period?: string }>,
  { rounds, passedOver, found = [] }: { rounds: readonly number[]; passedOver: PassedOver; found?: Found },
): RowNotes {
  const { rows, isFile, notices, reading } = sent;
  const noRound =
    passedOver.notRounds === rows.length &&
    notice(
      'no-round-in-file',
      rows.length === 0
        ? 'Nothing was written, since the file has no row with values.'
        : `Nothing was written, since no period of the file is a round. It has ${count(rows.length, 'row')}, ending with ${quote(rows[rows.length - 1].period ?? '')}, and the schedule ${spanOf(book)}.`,
    );
  return {
    ...warned([...notices, noRound, ...found]),
    reading,
    periods: rounds.map((round) => book.rounds[round].period),
    passedOver: isFile ? passedOver : undefined,
  };
}

/** Ends a write's preparation, when a file holds nothing that the log lacks. */
export class NothingNew extends Error {
  readonly reply: Unchanged;

  constructor(snapshot: Snapshot, notes: RowNotes) {
    super('there is nothing new to write');
    this.reply = { state: describeState(snapshot), ...notes };
  }
}

export async function appendRows(
  project: OpenForward,
  { needed, attempt }: { needed: Role; attempt?: Attempt },
  prepare: () => Promise<ForwardDraft & { notes: RowNotes }>,
): Promise<Written | Unchanged> {
  try {
    return (await append(project, { writing, needed, attempt }, prepare)) as Written;
  } catch (error) {
    if (error instanceof NothingNew) return error.reply;
    throw error;
  }
}
