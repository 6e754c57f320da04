import type { StateQuery } from '../api/common.ts';
import type { OfAnyKind } from '../api/kinds.ts';
import type { Listing } from '../api/projects.ts';
import type { Deadlines } from '../ledger/deadlines.ts';
import type { LogEntry } from '../ledger/entry.ts';
import type { KindName } from '../ledger/kinds.ts';
import type { PreparedProject } from '../workers/prepared-project.ts';
import type { NeedsStored, TestRun } from '../workers/test-tasks.ts';
import type { OpenProject } from './auth/open-project.ts';
import * as forward from './forward/kind.ts';
import type { TestCall } from './reads/run-read.ts';
import * as search from './search/kind.ts';
import type { Creator, Draft, Founding, Writing } from './write/draft.ts';

/** What the use cases that all projects share ask of a kind of project. */
interface ServiceKind {
  writing: Writing<Draft, OfAnyKind<'state'>>;
  /** Completes a new project's definition. It gives the drafts that follow the project entry, and what to do once they are committed. */
  founding(creator: Creator, prepared: PreparedProject): Promise<Founding>;
  /** What a closing would do now. It shows nothing that is shut until then. */
  previewClosing(project: OpenProject): Promise<OfAnyKind<'closingPreview'>>;
  closingDraft(project: OpenProject, action: Draft['action']): Promise<Draft>;
  readState(project: OpenProject, query: StateQuery): Promise<OfAnyKind<'state'>>;
  rowOf(project: OpenProject, listing: Listing): Promise<OfAnyKind<'projectRow'>>;
  /** Its settings and data. */
  describe(project: OpenProject): Promise<object>;
  /** The headline after each of some consecutive entries. */
  headlinesAfter(
    project: OpenProject,
    entries: LogEntry[],
    query: StateQuery,
  ): Promise<Pick<OfAnyKind<'entryRow'>, 'after'>[]>;
  /** Whether a blob that was stored shut may be read by now. */
  mayReadShut(project: OpenProject, digest: string): boolean | Promise<boolean>;
  /** The entries that witnesses must have seen in time, if the kind has deadlines. */
  deadlines?(project: OpenProject): Promise<Deadlines>;
  /** Runs a test on the models that the project has stored, if it stores any. */
  runOnStored?(call: TestCall, project: OpenProject, needs: NeedsStored): Promise<TestRun>;
}

export const KINDS: Record<KindName, ServiceKind> = { search, forward };
