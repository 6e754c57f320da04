import type { Page, StateQuery } from '../src/api/common.ts';
import type { Consistency, EntryRow, Receipt } from '../src/api/log.ts';
import type { ModelReport, ModelSeries } from '../src/api/search/model-report.ts';
import type { ModelRow, ModelsQuery, PathQuery, PathStep } from '../src/api/search/models.ts';
import type { Project, ProjectRow } from '../src/api/search/projects.ts';
import type { State } from '../src/api/search/state.ts';
import type { TeamResults, TeamResultsQuery } from '../src/api/search/team-results.ts';
import type { ConfidenceSet, ConfidenceSetQuery, StepM, StepMQuery } from '../src/api/search/winners.ts';
import { VerificationError } from '../src/errors.ts';
import { digestOf } from '../src/ledger/blob.ts';
import { type ExportFile, exportFiles } from '../src/ledger/export-layout.ts';
import type { Entry } from '../src/ledger/search/entries.ts';
import { parseEntry } from '../src/ledger/stored.ts';
import { readCheckpoint } from '../src/log/checkpoint.ts';
import { fetchEntries } from './export.ts';
import { verifyReceipt } from './receipts.ts';
import type { Session } from './session.ts';
import { type Paging, TeamClient } from './team-client.ts';
import { projectPath } from './transport.ts';

/** The part of `LedgerClient` that reads projects, their results and their logs. */
export class ReadingClient extends TeamClient {
  readonly #session: Session;

  constructor(session: Session) {
    super(session);
    this.#session = session;
  }

  #get<Reply>(path: string, query?: object): Promise<Reply> {
    return this.#session.http.json({ path, query });
  }

  getProject(slug: string): Promise<Project> {
    return this.#get(projectPath(slug));
  }

  listProjects(query?: Paging & { search?: string }): Promise<Page<ProjectRow>> {
    return this.#get('/v1/projects', query);
  }

  getShareFile(slug: string, query?: { size?: number }): Promise<string> {
    return this.#session.http.text({ path: projectPath(slug, 'share'), query });
  }

  /** The files of an export, one after another. */
  async *exportProject(slug: string): AsyncGenerator<ExportFile> {
    const checkpoint = await this.getCheckpoint(slug);
    yield* exportFiles({
      key: await this.getKey(slug),
      checkpoint,
      entries: fetchEntries(this.#session.http, slug, readCheckpoint(checkpoint).size),
      blob: (digest) => this.getBlob(slug, digest),
    });
  }

  getStepM(slug: string, query?: Partial<StepMQuery>): Promise<StepM> {
    return this.#get(projectPath(slug, 'stepm'), query);
  }

  getConfidenceSet(slug: string, query?: Partial<ConfidenceSetQuery>): Promise<ConfidenceSet> {
    return this.#get(projectPath(slug, 'confidence-set'), query);
  }

  getState(slug: string, query?: StateQuery): Promise<State> {
    return this.#session.state(slug, query);
  }

  listModels(slug: string, query?: Partial<ModelsQuery>): Promise<Page<ModelRow>> {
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
    return this.#get(projectPath(slug, 'entries'), query);
  }

  /** An entry, proved to be in the log. */
  async getEntry(slug: string, index: number): Promise<Entry> {
    return parseEntry((await this.getReceipt(slug, index)).entry);
  }

  async getReceipt(slug: string, index: number, query?: { size?: number }): Promise<Receipt> {
    const receipt = await this.#get<Receipt>(projectPath(slug, 'entries', index, 'receipt'), query);
    const tracker = await this.#session.tracker(slug);
    if (verifyReceipt(receipt, tracker.key).index !== index) {
      throw new VerificationError(`asked for entry ${index}, and got entry ${receipt.index}`);
    }
    await tracker.observe(receipt.checkpoint);
    return receipt;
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
    const { resamples } = await this.#session.project(slug);
    return new Uint32Array((await this.#named(projectPath(slug, 'resamples'), resamples)).buffer);
  }

  async #named(path: string, sha256: string): Promise<Uint8Array> {
    const { bytes } = await this.#session.http.send({ path });
    if (digestOf(bytes) !== sha256)
      throw new VerificationError(`the bytes served for ${sha256} have another digest`);
    return bytes;
  }
}
