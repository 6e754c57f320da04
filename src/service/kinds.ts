import type { StateQuery } from '../api/common.ts';
import type { OfAnyKind } from '../api/kinds.ts';
import type { Listing } from '../api/projects.ts';
import type { LogEntry } from '../ledger/entry.ts';
import type { KindName } from '../ledger/kinds.ts';
import type { PreparedProject } from '../workers/tasks.ts';
import type { NeedsStored, TestRun } from '../workers/test-tasks.ts';
import type { OpenProject } from './auth/open-project.ts';
import type { TestCall } from './reads/run-read.ts';
import * as search from './search/kind.ts';
import type { Draft, ProjectHandle, Writing } from './write/draft.ts';

/** What the use cases that all projects share ask of a kind of project. */
interface ServiceKind {
  writing: Writing<Draft, OfAnyKind<'state'>>;
  /** The drafts that follow the project entry in a new log, and what to do once they are committed. */
  founding(
    project: ProjectHandle,
    team: string,
    prepared: PreparedProject,
  ): Promise<{ drafts: Draft[]; committed(): Promise<unknown> }>;
  /** What a closing would do now. It shows nothing that is shut until then. */
  previewClosing(project: OpenProject): Promise<OfAnyKind<'closingPreview'>>;
  closingDraft(project: OpenProject, action: Draft['action']): Promise<Draft>;
  readState(project: OpenProject, query: StateQuery): Promise<OfAnyKind<'state'>>;
  rowOf(project: OpenProject, listing: Listing): Promise<OfAnyKind<'projectRow'>>;
  /** Its settings and data. */
  describe(
    project: OpenProject,
  ): Promise<Omit<OfAnyKind<'project'>, keyof OfAnyKind<'projectRow'> | 'origin' | 'key'>>;
  /** The headline after each of some consecutive entries. */
  headlinesAfter(
    project: OpenProject,
    entries: LogEntry[],
    query: StateQuery,
  ): Promise<Pick<OfAnyKind<'entryRow'>, 'status' | 'after'>[]>;
  /** Whether a blob that was stored shut may be read by now. */
  mayReadShut(project: OpenProject, digest: string): boolean;
  /** Runs a test on what the project has stored. */
  runOnStored(call: TestCall, project: OpenProject, needs: NeedsStored): Promise<TestRun>;
}

export const KINDS: Record<KindName, ServiceKind> = { search };
