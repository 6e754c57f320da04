import type { ForwardProject, ForwardProjectRow } from '../src/api/forward/projects.ts';
import type {
  ForwardAppended,
  ForwardClosingPreview,
  ForwardEntryRow,
  ForwardState,
} from '../src/api/forward/state.ts';
import type { ClosingPreview } from '../src/api/search/closing.ts';
import type { Project, ProjectRow } from '../src/api/search/projects.ts';
import type { Appended, EntryRow, State } from '../src/api/search/state.ts';
import type { Entry as ForwardEntry } from '../src/ledger/forward/entries.ts';
import { type AnyEntry, KIND_NOUNS, type KindName, kindOf } from '../src/ledger/kinds.ts';
import type { Entry } from '../src/ledger/search/entries.ts';
import { type Notice, notice, remedy } from '../src/notices.ts';
import * as forward from './forward/check-reply.ts';
import * as search from './search/check-reply.ts';
import type { Transport } from './transport.ts';

interface Replies {
  search: {
    project: Project;
    projectRow: ProjectRow;
    state: State;
    appended: Appended;
    entry: Entry;
    entryRow: EntryRow;
    closingPreview: ClosingPreview;
  };
  forward: {
    project: ForwardProject;
    projectRow: ForwardProjectRow;
    state: ForwardState;
    appended: ForwardAppended;
    entry: ForwardEntry;
    entryRow: ForwardEntryRow;
    closingPreview: ForwardClosingPreview;
  };
}

/** The kind of project that a caller can read. It is a search unless the caller says otherwise, as in every release. */
export type Wanted = KindName | 'all';
export type KindsIn<Kind extends Wanted> = Kind extends KindName ? Kind : KindName;
export type Of<Kind extends Wanted, Part extends keyof Replies[KindName]> = Replies[KindsIn<Kind>][Part];

interface SdkKind {
  /** How a client reaches a project of this kind. */
  reachedBy: string;
  /** Throws unless a write's reply shows the state that its signed entry records. */
  checkReply(
    reply: Of<'all', 'appended'> & { replayed: boolean },
    entry: AnyEntry,
    from: { http: Transport; slug: string; project(): Promise<Of<'all', 'project'>> },
  ): Promise<void>;
}

export const KINDS: Record<KindName, SdkKind> = {
  search: { reachedBy: "the client's own methods", checkReply: search.checkReply },
  forward: { reachedBy: 'client.forward(slug)', checkReply: forward.checkReply },
};

/** Says so if an entry or a reply is not of the kind that its caller can read. `what` is the subject of that sentence. */
export function wrongKind(value: object, wanted: Wanted, what: string): Notice | undefined {
  const found = kindOf(value);
  if (wanted === 'all' || wanted === found) return undefined;
  const message = `${what} a ${KIND_NOUNS[found] ?? `project of the kind ${found}`}, not a ${KIND_NOUNS[wanted]}.`;
  return notice('wrong-kind', message, remedy('kind', 'takes it', found));
}
