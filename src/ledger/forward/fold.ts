import { RuleError } from '../../errors.ts';
import { jointResult, newcomer, type Standing } from '../../stats/forward/standings.ts';
import type { Blob, BlobSource } from '../blob.ts';
import { readSchedule, readStandings, type Standings, standingsBlob } from './blobs.ts';
import { checkDefinition, type Definition } from './definition.ts';
import { type Action, BENCHMARK, type LedgerState } from './entries.ts';
import {
  checkCorrections,
  checkEntrant,
  checkOutcomes,
  checkPredictions,
  checkSchedule,
  type Moment,
  requireOpen,
} from './rules.ts';

export interface FoldContext extends Moment {
  blob: BlobSource;
  /**
   * Scores an outcome or a correction, once the rules have accepted it. The fold takes the result as given:
   * the server has worked it out before taking the lock, and a verifier works it out again.
   */
  score(): Promise<Standings>;
}

/** The state after an entry, and the blobs that only that state names. */
export interface Step {
  state: LedgerState;
  blobs: Blob[];
}

const EMPTY: LedgerState = {
  closed: false,
  entrants: 0,
  scheduled: 0,
  scored: 0,
  evidence: null,
  pValue: null,
};

/** An entrant that came after the last scoring stands where it would had it always been there, and sent nothing. */
function withNewcomers(definition: Definition, state: LedgerState, known: readonly Standing[]): Standing[] {
  return Array.from(
    { length: state.entrants },
    (_, seat) => known[seat] ?? newcomer(definition, state.scored),
  );
}

/** The standings that a state names, or those of entrants with no round scored yet. */
export async function standingsIn(
  definition: Definition,
  state: LedgerState,
  blob: BlobSource,
): Promise<Standings> {
  if (state.standings) return readStandings(await blob(state.standings));
  return { entrants: withNewcomers(definition, state, []) };
}

function withStandings(definition: Definition, state: LedgerState, known: Standings): Step {
  if (state.scored === 0) return { state, blobs: [] };
  const entrants = withNewcomers(definition, state, known.entrants);
  const asFirstPosted = known.asFirstPosted && withNewcomers(definition, state, known.asFirstPosted);
  const blob = standingsBlob({ entrants, asFirstPosted });
  return {
    state: {
      ...state,
      ...jointResult(definition, entrants, state.scored),
      standings: blob.sha256,
      asFirstPosted: asFirstPosted && jointResult(definition, asFirstPosted, state.scored),
    },
    blobs: [blob],
  };
}

/** Takes a state and an action to the next state, or refuses the action. It leaves the book as it is. */
export async function fold(before: LedgerState | null, action: Action, context: FoldContext): Promise<Step> {
  const { definition, book, blob } = context;
  if ((before === null) !== (action.type === 'project'))
    throw new RuleError('a log begins with its project, and has only one');
  requireOpen(book);
  const state = before ?? EMPTY;
  const changed = (fields: Partial<LedgerState>): Step => ({ state: { ...state, ...fields }, blobs: [] });

  switch (action.type) {
    case 'project':
      checkDefinition(action.definition);
      return changed({});
    case 'schedule': {
      const added = readSchedule(await blob(action.schedule));
      checkSchedule(context, action, added);
      return changed({ scheduled: action.first + added.length });
    }
    case 'entrant': {
      checkEntrant(context, action);
      const known = await standingsIn(definition, state, blob);
      return withStandings(definition, { ...state, entrants: state.entrants + 1 }, known);
    }
    case 'prediction': {
      checkPredictions(context, action);
      if (!action.predictions.some(({ entrants }) => entrants.includes(BENCHMARK))) return changed({});
      return changed({ benchmarkSenders: [...new Set([...(state.benchmarkSenders ?? []), action.team])] });
    }
    case 'outcome':
      checkOutcomes(context, action.rounds);
      return withStandings(
        definition,
        { ...state, scored: state.scored + action.rounds.length },
        await context.score(),
      );
    case 'correction':
      checkCorrections(context, action.rounds);
      return withStandings(definition, state, await context.score());
    case 'closing':
      return changed({ closed: true });
  }
}
