import type { TestName, TestResult } from '../src/analysis/registry.ts';
import type { Page, StateQuery } from '../src/api/common.ts';
import type { CreatedForwardProject } from '../src/api/forward/projects.ts';
import type { Consistency, Receipt } from '../src/api/log.ts';
import type { ClosingPreview } from '../src/api/search/closing.ts';
import type { Validation } from '../src/api/search/contributions.ts';
import type { ModelReport, ModelSeries } from '../src/api/search/model-report.ts';
import type { ModelRow, ModelsQuery, PathQuery, PathStep } from '../src/api/search/models.ts';
import type { CreatedProject, ImportQuery, Project, ProjectFileOptions } from '../src/api/search/projects.ts';
import { projectFileSchema, projectRequestSchema } from '../src/api/search/projects.ts';
import type { SealedSummary } from '../src/api/search/sealed.ts';
import type { Appended, EntryRow, State } from '../src/api/search/state.ts';
import type { TeamResults, TeamResultsQuery } from '../src/api/search/team-results.ts';
import type { ConfidenceSet, ConfidenceSetQuery, StepM, StepMQuery } from '../src/api/search/winners.ts';
import type {
  Caller,
  CreatedToken,
  Member,
  NamedToken,
  Role,
  Team,
  TeamToken,
  TokenRequest,
} from '../src/api/teams.ts';
import type { Grouped } from '../src/api/tests.ts';
import { advised, VerificationError } from '../src/errors.ts';
import { digestOf } from '../src/ledger/blob.ts';
import { type ExportFile, exportFiles } from '../src/ledger/export-layout.ts';
import { canonicalBytes } from '../src/ledger/json.ts';
import type { Entry, EntryOf } from '../src/ledger/search/entries.ts';
import { splitWords } from '../src/ledger/search/test-result.ts';
import { parseEntry } from '../src/ledger/stored.ts';
import { readCheckpoint } from '../src/log/checkpoint.ts';
import { noticesOf, optionsOf, type Warned, warned } from '../src/notices.ts';
import { type FileModels, readFileModels } from '../src/requests/search/file-models.ts';
import { readProjectFile } from '../src/requests/search/project-file.ts';
import type { Reading } from '../src/tables/reading.ts';
import type { CloseOptions } from './closing.ts';
import { fetchCosignatures, fetchEntries } from './export.ts';
import { ForwardClient } from './forward/client.ts';
import { createForward, type NewForwardTest } from './forward/create.ts';
import type { Of, Wanted } from './kinds.ts';
import { fetchReceipt, type Paging, ProjectClient } from './project.ts';
import type { BatchOptions, Models } from './search/batches.ts';
import { senderOf } from './search/batches.ts';
import { createSearch, type NewProject, sendShareFile } from './search/create.ts';
import { mergeSealed } from './search/seal.ts';
import {
  type FileOptions,
  type Submission,
  type SubmitOptions,
  submit,
  validate,
  type Written,
  withFile,
} from './search/submit.ts';
import {
  type RevealOptions,
  reveal,
  type SendSealedOptions,
  type SubmitSealedOptions,
  sendSealed,
  submitSealed,
} from './search/submit-sealed.ts';
import { type Checked, type ClientOptions, Session } from './session.ts';
import { type TestRequest, testBody } from './tests.ts';
import { projectPath } from './transport.ts';

const teamPath = (...parts: string[]) => `/v1/teams/${parts.map(encodeURIComponent).join('/')}`;

/**
 * A ledger's API. Requests are retried safely, and every receipt is checked before it is returned.
 * A method is one request, or one call of the function that does its work.
 * Those that read or write a state are for searches: `forward` gives a forward test's, and `project` those of either kind.
 */
export class LedgerClient {
  readonly #session: Session;

  constructor(options: ClientOptions = {}) {
    this.#session = new Session(options);
  }

  get url(): string {
    return this.#session.http.url;
  }

  #get<Reply>(path: string, query?: object): Promise<Reply> {
    return this.#session.http.json({ path, query });
  }

  whoAmI(): Promise<Caller> {
    return this.#get('/v1/me');
  }

  createTeam(name: string): Promise<TeamToken> {
    return this.#session.http.json({ method: 'POST', path: '/v1/teams', json: { name } });
  }

  listTeams(page?: Paging): Promise<Page<Team>> {
    return this.#get('/v1/teams', page);
  }

  /** The old token and all named ones stop working at once. If a team replaces its own and the reply is lost, only the admin can give it another. */
  replaceToken(team: string): Promise<TeamToken> {
    return this.#session.http.json({ method: 'POST', path: teamPath(team, 'token') });
  }

  revokeToken(team: string): Promise<Team> {
    return this.#session.http.json({ method: 'DELETE', path: teamPath(team, 'token') });
  }

  /** Needs the team's own token. The new one is shown only in this reply. */
  createNamedToken(team: string, request: TokenRequest): Promise<CreatedToken> {
    return this.#session.http.json({ method: 'POST', path: teamPath(team, 'tokens'), json: request });
  }

  listNamedTokens(team: string, page?: Paging): Promise<Page<NamedToken>> {
    return this.#get(teamPath(team, 'tokens'), page);
  }

  revokeNamedToken(team: string, name: string): Promise<NamedToken> {
    return this.#session.http.json({ method: 'DELETE', path: teamPath(team, 'tokens', name) });
  }

  listMembers(slug: string, page?: Paging): Promise<Page<Member>> {
    return this.#get(projectPath(slug, 'members'), page);
  }

  setMember(slug: string, team: string, role: Role): Promise<Member> {
    return this.#session.http.json({
      method: 'PUT',
      path: projectPath(slug, 'members', team),
      json: { role },
    });
  }

  removeMember(slug: string, team: string): Promise<Member> {
    return this.#session.http.json({ method: 'DELETE', path: projectPath(slug, 'members', team) });
  }

  /** A project of any kind: its settings, state, entries and closing. Tell the kinds apart by `kind`, which is `forward` for a forward test. */
  project(slug: string): ProjectClient {
    return new ProjectClient(this.#session, slug, 'all');
  }

  forward(slug: string): ForwardClient {
    return new ForwardClient(this.#session, slug);
  }

  createForward(test: NewForwardTest): Promise<CreatedForwardProject & Checked> {
    return createForward(this.#session, test);
  }

  #search(slug: string): ProjectClient<'search'> {
    return new ProjectClient(this.#session, slug, 'search');
  }

  getProject(slug: string): Promise<Project> {
    return this.#search(slug).project();
  }

  /** Searches, unless `kind` says otherwise. `from` lists the forward tests that follow that search. */
  listProjects<Kind extends Wanted = 'search'>(
    query?: Paging & { search?: string; kind?: Kind; from?: string },
  ): Promise<Page<Of<Kind, 'projectRow'>>> {
    // A released server has only searches, and refuses the parameter.
    return this.#get('/v1/projects', { ...query, kind: query?.kind === 'search' ? undefined : query?.kind });
  }

  getShareFile(slug: string, query?: { size?: number }): Promise<string> {
    return this.#session.http.text({ path: projectPath(slug, 'share'), query });
  }

  /** The files of an export, one after another. With `size`, of the log as it stood after so many entries. */
  async *exportProject(slug: string, query?: { size?: number }): AsyncGenerator<ExportFile> {
    const checkpoint = await this.getCheckpoint(slug, query);
    yield* exportFiles({
      key: await this.getKey(slug),
      checkpoint,
      entries: fetchEntries(this.#session.http, slug, readCheckpoint(checkpoint).size),
      blob: (digest) => this.getBlob(slug, digest),
      cosignatures: fetchCosignatures(this.#session.http, slug, readCheckpoint(checkpoint).size),
    });
  }

  getStepM(slug: string, query?: Partial<StepMQuery>): Promise<StepM> {
    return this.#get(projectPath(slug, 'stepm'), query);
  }

  getConfidenceSet(slug: string, query?: Partial<ConfidenceSetQuery>): Promise<ConfidenceSet> {
    return this.#get(projectPath(slug, 'confidence-set'), query);
  }

  getState(slug: string, query?: StateQuery): Promise<State> {
    return this.#search(slug).state(query);
  }

  listModels(slug: string, query?: Partial<ModelsQuery>): Promise<Page<ModelRow> & Partial<Warned>> {
    return this.#get(projectPath(slug, 'models'), query);
  }

  /** `number` is a row's. A withdrawal renumbers the models, so give `size` to mean the same one for good. */
  getModel(slug: string, number: number, query?: StateQuery): Promise<ModelReport> {
    return this.#get(projectPath(slug, 'models', number), query);
  }

  /** Without the held periods until the closing. */
  getModelSeries(slug: string, number: number, query?: StateQuery): Promise<ModelSeries> {
    return this.#get(projectPath(slug, 'models', number, 'series'), query);
  }

  /** The best score and the p-value after each model. */
  getPath(slug: string, query?: Partial<PathQuery>): Promise<Page<PathStep>> {
    return this.#get(projectPath(slug, 'path'), query);
  }

  /** By team: the models tried, sealed and withdrawn, and the best. */
  listTeamResults(slug: string, query?: Partial<TeamResultsQuery>): Promise<TeamResults> {
    return this.#get(projectPath(slug, 'teams'), query);
  }

  listEntries(slug: string, query?: Paging & Pick<StateQuery, 'measure'>): Promise<Page<EntryRow>> {
    return this.#search(slug).entries(query);
  }

  /** An entry, proved to be in the log. */
  getEntry(slug: string, index: number): Promise<Entry> {
    return this.#search(slug).entry(index);
  }

  getReceipt(slug: string, index: number, query?: { size?: number }): Promise<Receipt> {
    return fetchReceipt(this.#session, slug, index, query);
  }

  /** The signed note, checked against every other that this client has seen. */
  async getCheckpoint(slug: string, query?: { size?: number }): Promise<string> {
    const tracker = await this.#session.tracker(slug);
    const atLeast = query?.size === undefined ? tracker.size : 0;
    const note = await this.#session.http.text({ path: projectPath(slug, 'checkpoint'), query });
    await tracker.observe(note, atLeast);
    return note;
  }

  getConsistency(slug: string, sizes: { from: number; to?: number }): Promise<Consistency> {
    return this.#get(projectPath(slug, 'consistency'), sizes);
  }

  /** The pinned key, or else the one that the server showed first. */
  async getKey(slug: string): Promise<string> {
    return (await this.#session.tracker(slug)).key;
  }

  getBlob(slug: string, sha256: string): Promise<Uint8Array> {
    return this.#named(projectPath(slug, 'blobs', sha256), sha256);
  }

  /** Blocks as (start, length) pairs, resample after resample. */
  async getResamples(slug: string): Promise<Uint32Array> {
    const { resamples } = await this.#session.project(slug, 'search');
    return new Uint32Array((await this.#named(projectPath(slug, 'resamples'), resamples)).buffer);
  }

  async #named(path: string, sha256: string): Promise<Uint8Array> {
    const { bytes } = await this.#session.http.send({ path });
    if (digestOf(bytes) !== sha256)
      throw new VerificationError(`the bytes served for ${sha256} have another digest`);
    return bytes;
  }

  /** In the latest format, unless it asks for another `ledgerFormat`. */
  createProject(project: NewProject): Promise<CreatedProject & Written> {
    const audience = { accepts: optionsOf(projectRequestSchema), given: project };
    return advised(audience, () => createSearch(this.#session, project));
  }

  /** Creates a project from one table file, whose columns `benchmark` and `target` (or `price`) name. */
  async createProjectFromFile(
    file: Uint8Array,
    { fileName, ...options }: ProjectFileOptions & { fileName?: string },
  ): Promise<CreatedProject & Written> {
    return advised({ accepts: optionsOf(projectFileSchema), given: options }, async () => {
      const { request, reading, notices } = await readProjectFile({ bytes: file, fileName }, options);
      const created = await createSearch(this.#session, request);
      return { ...created, reading, ...warned([...notices, ...noticesOf(created)]) };
    });
  }

  /** What closing the project would do now: each team's finalists, and what is still sealed. For owners. */
  previewClosing(slug: string): Promise<ClosingPreview> {
    return this.#search(slug).previewClosing();
  }

  /** Closes for good, after the preview has gone to `confirm`, or its warnings to `onWarning`. Gives undefined if `confirm` says no. */
  closeProject(
    slug: string,
    reason?: string,
    options?: CloseOptions & { confirm?: undefined },
  ): Promise<Written>;
  closeProject(slug: string, reason: string | undefined, options: CloseOptions): Promise<Written | undefined>;
  closeProject(slug: string, reason?: string, options: CloseOptions = {}): Promise<Written | undefined> {
    return this.#search(slug).close(reason, options);
  }

  /** Discloses models, as one contribution or, when they are many, several. */
  submit(slug: string, models: Models, options: SubmitOptions = {}): Promise<Submission> {
    return advised(senderOf(options), () => submit(this.#session, slug, models, options));
  }

  /** Submits every column of a table file as a model. */
  submitFile(
    slug: string,
    file: Uint8Array,
    options: Omit<SubmitOptions, 'periods'> & FileOptions = {},
  ): Promise<Submission> {
    return withFile(submit, this.#session, { slug, file }, options);
  }

  /** Checks models and warns of likely mistakes, without scoring or recording them. */
  validate(slug: string, models: Models, options: BatchOptions = {}): Promise<Validation> {
    return advised(senderOf(options), () => validate(this.#session, slug, models, options));
  }

  validateFile(slug: string, file: Uint8Array, options: FileOptions = {}): Promise<Validation> {
    return withFile(validate, this.#session, { slug, file }, options);
  }

  /** A file's models as a project takes them, with a panel reduced. Pass the rest of the reply as options to `submitSealed` or `reveal`. */
  async readModels(
    slug: string,
    file: Uint8Array,
    { read, ...options }: FileOptions = {},
  ): Promise<FileModels> {
    return readFileModels(file, { ...options, ...read }, await this.#session.project(slug, 'search'));
  }

  /** Scores models here, saves the secret, and only then sends their summary and commitment. */
  submitSealed(slug: string, models: Models, options: SubmitSealedOptions): Promise<Submission> {
    return submitSealed(this.#session, slug, models, options);
  }

  /** Merges summaries from `sealModels`, and sends them as one contribution. */
  async submitSummaries(
    slug: string,
    summaries: readonly SealedSummary[],
    options: SendSealedOptions = {},
  ): Promise<Submission> {
    return sendSealed(this.#session, slug, [mergeSealed(summaries)], options);
  }

  /** Publishes the models behind a sealed contribution. Merged summaries need each one's secret. */
  async reveal(slug: string, index: number, models: Models, options: RevealOptions): Promise<Written> {
    const entry = await this.getEntry(slug, index);
    return advised(senderOf(options), () => reveal(this.#session, { slug, entry }, models, options));
  }

  withdraw(slug: string, index: number, reason: string): Promise<Written> {
    const request = { path: projectPath(slug, 'contributions', index, 'withdrawal'), json: { reason } };
    return this.#session.append(slug, request, {
      kind: 'search',
      type: 'withdrawal',
      matches: (entry) => entry.contribution === index && entry.reason === reason,
    });
  }

  /** Starts a project from a share file, whose results become its first contribution. */
  importProject(shareFile: string | Uint8Array, query: ImportQuery): Promise<CreatedProject & Written> {
    return sendShareFile(this.#session, query.slug, shareFile, { path: '/v1/imports', query });
  }

  /** Adds a share file's evidence to a project with the same data, benchmark and resamples. */
  async mergeShareFile(
    slug: string,
    shareFile: string | Uint8Array,
    options: Pick<SubmitOptions, 'idempotencyKey'> = {},
  ): Promise<Written> {
    const reply = await sendShareFile(this.#session, slug, shareFile, {
      path: projectPath(slug, 'imports'),
      ...options,
    });
    return reply.replayed ? { ...reply, state: await this.getState(slug) } : reply;
  }

  /** Runs a statistical test on the server. `reality-ledger/stats` has the same tests as local functions. */
  test<Name extends TestName>(
    name: Name,
    request: TestRequest<Name> & { by: string },
  ): Promise<Grouped<TestResult<Name>>>;
  test<Name extends TestName>(
    name: Name,
    request: TestRequest<Name>,
  ): Promise<TestResult<Name> & { reading?: Reading }>;
  async test<Name extends TestName>(name: Name, request: TestRequest<Name>): Promise<unknown> {
    return this.#session.http.json({
      method: 'POST',
      path: `/v1/tests/${encodeURIComponent(name)}`,
      ...testBody(request),
    });
  }

  /** Runs a test, and publishes its data, options and result in a project's log. */
  async recordTest<Name extends TestName>(
    slug: string,
    name: Name,
    request: TestRequest<Name>,
  ): Promise<Written & { result: TestResult<Name> }> {
    const reply = await this.#session.append<'search', 'test', Appended & { result: TestResult<Name> }>(
      slug,
      { path: projectPath(slug, 'tests', name), ...testBody(request) },
      { kind: 'search', type: 'test', matches: (entry) => entry.test === name },
    );
    const entry = parseEntry<EntryOf<'test'>>(reply.receipt.entry);
    const signed = entry.conclusion === undefined ? splitWords(reply.result).figures : reply.result;
    if (digestOf(canonicalBytes(signed)) !== entry.result) {
      throw new VerificationError(
        `the reply shows another result than the one signed in entry ${reply.index}`,
      );
    }
    return reply;
  }
}
