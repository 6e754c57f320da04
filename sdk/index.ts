export type { TestName, TestResult } from '../src/analysis/registry.ts';
export type { Page, Problem } from '../src/api/common.ts';
export type {
  EntrantDetail,
  EntrantRow,
  ForwardCourse,
  RoundDetail,
  RoundRow,
} from '../src/api/forward/details.ts';
export type { ForwardProject, ForwardProjectRow } from '../src/api/forward/projects.ts';
export type { ForwardClosingPreview, ForwardEntryRow, ForwardState } from '../src/api/forward/state.ts';
export type { Receipt } from '../src/api/log.ts';
export type { ClosingPreview } from '../src/api/search/closing.ts';
export type { Validation } from '../src/api/search/contributions.ts';
export type { ModelReport, ModelSeries } from '../src/api/search/model-report.ts';
export type { ModelRow, PathStep } from '../src/api/search/models.ts';
export type { Project, ProjectRow } from '../src/api/search/projects.ts';
export type { SealedSummary } from '../src/api/search/sealed.ts';
export type { EntryRow, HoldoutState, State, StateView } from '../src/api/search/state.ts';
export type { TeamResult, TeamResults } from '../src/api/search/team-results.ts';
export type { ConfidenceSet, StepM } from '../src/api/search/winners.ts';
export type {
  CreatedToken,
  Member,
  NamedToken,
  Role,
  Team,
  TeamToken,
  TokenRequest,
} from '../src/api/teams.ts';
export type { Verdict } from '../src/api/verdict.ts';
export type { CosignatureRow, ListedWitness, Witnessed, Witnesses } from '../src/api/witnesses.ts';
export { InputError, LimitError, VerificationError } from '../src/errors.ts';
export type { Secret } from '../src/exchange/search/secret.ts';
export type { ExportFile } from '../src/ledger/export-layout.ts';
export type { Entry as ForwardEntry } from '../src/ledger/forward/entries.ts';
export type { Params } from '../src/ledger/params.ts';
export type { Entry } from '../src/ledger/search/entries.ts';
export type { Panel, Reduction } from '../src/ledger/search/panel.ts';
export type { Model } from '../src/ledger/search/series/batch.ts';
export type { Notice, Remedy } from '../src/notices.ts';
export type { ReadOptions } from '../src/tables/options.ts';
export { readTable } from '../src/tables/read.ts';
export type { Table } from '../src/tables/table.ts';
export { LedgerClient } from './client.ts';
export type { CloseOptions } from './closing.ts';
export {
  AccessError,
  ApiError,
  ConflictError,
  ConnectionError,
  InvalidRequestError,
  NotFoundError,
  RedirectError,
  RollbackError,
} from './errors.ts';
export type { ForwardClient } from './forward/client.ts';
export type { NewForwardTest } from './forward/create.ts';
export type { ForwardUnchanged, ForwardWritten } from './forward/send.ts';
export type { ProjectClient } from './project.ts';
export { formatReceipt, parseReceipt, verifyReceipt } from './receipts.ts';
export type { Models } from './search/batches.ts';
export type { NewProject } from './search/create.ts';
export { mergeSealed, type Sealed, sealModels } from './search/seal.ts';
export type { Progress, Submission, SubmitOptions, Written } from './search/submit.ts';
export type { ClientOptions } from './session.ts';
export type { TestRequest } from './tests.ts';
export { type Audit, verifyExport } from './verify/export.ts';
export type { ExportReader } from './verify/files.ts';
export { BadEntryError } from './verify/signed-log.ts';
