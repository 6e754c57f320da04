import type { ForwardState } from '../../api/forward/state.ts';
import type { Standings } from '../../ledger/forward/blobs.ts';
import type { Action, LedgerState } from '../../ledger/forward/entries.ts';
import { fold } from '../../ledger/forward/fold.ts';
import type { Moment } from '../../ledger/forward/rules.ts';
import { databaseTime } from '../../store/clock.ts';
import type { Sql } from '../../store/connect/database.ts';
import { insertPredictions } from '../../store/forward/predictions.ts';
import { replaceScoring } from '../../store/forward/scoreboards.ts';
import type { Draft, Place, Placed, Writing } from '../write/draft.ts';
import { loadBook } from './books.ts';
import type { ForwardHandle } from './project.ts';
import { stateAfter } from './state.ts';

/** The work of an outcome or a correction, done before the lock is taken. */
export interface Scored {
  standings: Standings;
  /** The running state that the next outcome goes on from. */
  saved: Uint8Array;
  /** Refuses the draft if the log has since changed in a way that the scores depend on. */
  confirm(moment: Moment, tx: Sql): Promise<void>;
}

export interface ForwardDraft extends Draft {
  action: Action;
  /** Gives the action in full, when it depends on the time of its entry. */
  complete?(moment: Moment): Action;
  scored?: Scored;
}

function predictionRows({ draft: { action }, index }: Placed<ForwardDraft>) {
  if (action.type !== 'prediction') return [];
  return action.predictions.map(({ round, entrants, values }) => ({
    round,
    index,
    team: action.team,
    entrants,
    sha256: values,
  }));
}

export const writing: Writing<ForwardDraft, ForwardState> = {
  // A prediction changes nothing in the book, so the book as of the lock serves a whole group of them.
  grouped: ['prediction'],
  free: ['closing'],
  clock: databaseTime,
  async fold(project: ForwardHandle, draft, { tx, committed, time, before, blob }: Place<LedgerState>) {
    const { book } = await loadBook(project, committed, tx);
    const moment = { definition: project.definition, book, now: Date.parse(time) };
    const action = draft.complete?.(moment) ?? draft.action;
    async function score(): Promise<Standings> {
      if (!draft.scored) throw new Error(`the ${action.type} has not been scored`);
      await draft.scored.confirm(moment, tx);
      return draft.scored.standings;
    }
    return { ...(await fold(before, action, { ...moment, blob, score })), action, subject: null };
  },
  async store(tx, slug, placed) {
    await insertPredictions(tx, slug, placed.flatMap(predictionRows));
    for (const { draft, index } of placed)
      if (draft.scored) await replaceScoring(tx, slug, { index, bytes: draft.scored.saved });
  },
  stateAfter,
};
