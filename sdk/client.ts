import type { TestName, TestResult } from '../src/analysis/registry.ts';
import type { Appended } from '../src/api/log.ts';
import type { Validation } from '../src/api/search/contributions.ts';
import type { ProjectFileOptions } from '../src/api/search/project-file.ts';
import type { CreatedProject, ProjectRequest } from '../src/api/search/projects.ts';
import type { SealedSummary } from '../src/api/search/sealed.ts';
import type { ImportQuery } from '../src/api/search/shares.ts';
import type { Grouped } from '../src/api/tests.ts';
import { InputError, VerificationError } from '../src/errors.ts';
import type { Secret } from '../src/exchange/search/secret.ts';
import { digestOf } from '../src/ledger/blob.ts';
import { canonicalBytes } from '../src/ledger/json.ts';
import { parseEntry } from '../src/ledger/stored.ts';
import { utf8 } from '../src/log/bytes.ts';
import { type FileModels, readFileModels } from '../src/requests/search/file-models.ts';
import { readProjectFile } from '../src/requests/search/project-file.ts';
import type { Adjustments } from '../src/tables/adjustments.ts';
import type { ReadOptions } from '../src/tables/options.ts';
import type { Reading } from '../src/tables/reading.ts';
import { ReadingClient } from './reading-client.ts';
import type { BatchOptions, Models } from './search/batches.ts';
import { mergeSealed } from './search/seal.ts';
import { type Submission, type SubmitOptions, submit, validate } from './search/submit.ts';
import {
  reveal,
  type SendSealedOptions,
  type Source,
  type SubmitSealedOptions,
  sendSealed,
  submitSealed,
} from './search/submit-sealed.ts';
import { type ClientOptions, Session, type Written } from './session.ts';
import { type TestRequest, testBody } from './tests.ts';
import { projectPath } from './transport.ts';

export interface NewProject extends Omit<ProjectRequest, 'benchmark' | 'target' | 'riskFree' | 'periods'> {
  benchmark?: number | ArrayLike<number>;
  target?: ArrayLike<number>;
  riskFree?: number | ArrayLike<number>;
  periods?: readonly (string | number)[];
}

/** How to read a table file. Its name helps to tell the format. */
export interface FileOptions extends Adjustments {
  read?: ReadOptions;
  fileName?: string;
}

export interface RevealOptions extends Omit<BatchOptions, 'batchSize'> {
  secret: Secret | readonly Secret[];
  /** Further models, whose rows may have periods of their own. */
  others?: readonly Source[];
}

/** A ledger's API. Requests are retried safely, and every receipt is checked before it is returned. */
export class LedgerClient extends ReadingClient {
  readonly #session: Session;

  constructor(options: ClientOptions = {}) {
    const session = new Session(options);
    super(session);
    this.#session = session;
  }

  get url(): string {
    return this.#session.http.url;
  }

  /** In format 2, unless it asks for `ledgerFormat: 1`. */
  createProject(project: NewProject): Promise<CreatedProject & Written> {
    const asked: Record<string, unknown> = { ...project, ledgerFormat: project.ledgerFormat ?? 2 };
    return this.#session.append<'project', CreatedProject>(
      project.slug,
      { path: '/v1/projects', json: asked },
      {
        type: 'project',
        matches: ({ definition, format }) =>
          format === asked.ledgerFormat &&
          !definition.holdout === !project.holdout &&
          Object.entries(definition).every(
            ([name, value]) =>
              typeof value === 'object' || name === 'holdout' || value === (asked[name] ?? value),
          ),
      },
    );
  }

  /** Creates a project from one table file, whose columns `benchmark` and `target` (or `price`) name. */
  async createProjectFromFile(
    file: Uint8Array,
    { fileName, ...options }: ProjectFileOptions & { fileName?: string },
  ): Promise<CreatedProject & Written> {
    const { request, reading } = await readProjectFile({ bytes: file, fileName }, options);
    return { ...(await this.createProject(request)), reading };
  }

  closeProject(slug: string, reason?: string): Promise<Written> {
    const request = { path: projectPath(slug, 'closing'), json: { reason } };
    return this.#session.append(slug, request, {
      type: 'closing',
      matches: (entry) => entry.reason === reason,
    });
  }

  /** Discloses models, as one contribution or, when they are many, several. */
  submit(slug: string, models: Models, options: SubmitOptions = {}): Promise<Submission> {
    return submit(this.#session, slug, models, options);
  }

  /** Submits every column of a table file as a model. */
  async submitFile(
    slug: string,
    file: Uint8Array,
    options: Omit<SubmitOptions, 'periods'> & FileOptions = {},
  ): Promise<Submission> {
    const { models, reading, warnings, ...rows } = await this.#readFile(slug, file, options);
    const reply = await submit(this.#session, slug, models, { ...options, ...rows });
    return { ...reply, reading, warnings: [...warnings, ...reply.warnings] };
  }

  /** Checks models and warns of likely mistakes, without scoring or recording them. */
  validate(slug: string, models: Models, options: BatchOptions = {}): Promise<Validation> {
    return validate(this.#session, slug, models, options);
  }

  async validateFile(slug: string, file: Uint8Array, options: FileOptions = {}): Promise<Validation> {
    const { models, reading, warnings, ...rows } = await this.#readFile(slug, file, options);
    const reply = await validate(this.#session, slug, models, { ...options, ...rows });
    return { ...reply, reading, warnings: [...warnings, ...reply.warnings] };
  }

  async #readFile(slug: string, file: Uint8Array, { read, ...options }: FileOptions): Promise<FileModels> {
    return readFileModels(file, { ...options, ...read }, await this.#session.project(slug));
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
    if (entry.type !== 'contribution' || !entry.sealed)
      throw new InputError(`entry ${index} is not a sealed contribution`);
    const sources = [{ ...options, models }, ...(options.others ?? [])];
    return reveal(
      this.#session,
      { slug, index, parts: entry.sealed.parts },
      { sources, secrets: [options.secret].flat() },
    );
  }

  withdraw(slug: string, index: number, reason: string): Promise<Written> {
    const request = { path: projectPath(slug, 'contributions', index, 'withdrawal'), json: { reason } };
    return this.#session.append(slug, request, {
      type: 'withdrawal',
      matches: (entry) => entry.contribution === index && entry.reason === reason,
    });
  }

  /** Starts a project from a share file, whose results become its first contribution. */
  importProject(shareFile: string | Uint8Array, query: ImportQuery): Promise<CreatedProject & Written> {
    return this.#import(query.slug, shareFile, { path: '/v1/imports', query });
  }

  /** Adds a share file's evidence to a project with the same data, benchmark and resamples. */
  async mergeShareFile(
    slug: string,
    shareFile: string | Uint8Array,
    options: Pick<SubmitOptions, 'idempotencyKey'> = {},
  ): Promise<Written> {
    const reply = await this.#import(slug, shareFile, { path: projectPath(slug, 'imports'), ...options });
    return reply.replayed ? { ...reply, state: await this.getState(slug) } : reply;
  }

  #import<Reply extends Appended>(
    slug: string,
    file: string | Uint8Array,
    to: { path: string; query?: object; idempotencyKey?: string },
  ): Promise<Reply & Written> {
    const bytes = typeof file === 'string' ? utf8(file) : file;
    const sha256 = digestOf(bytes);
    const idempotencyKey = digestOf(canonicalBytes([sha256, to]));
    return this.#session.append<'contribution', Reply>(
      slug,
      { ...to, bytes, mediaType: 'text/plain', idempotencyKey },
      { type: 'contribution', matches: (entry) => entry.imported?.sha256 === sha256 },
    );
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
      ...(await testBody(request)),
    });
  }

  /** Runs a test, and publishes its data, options and result in a project's log. */
  async recordTest<Name extends TestName>(
    slug: string,
    name: Name,
    request: TestRequest<Name>,
  ): Promise<Written & { result: TestResult<Name> }> {
    const reply = await this.#session.append<'test', Appended & { result: TestResult<Name> }>(
      slug,
      { path: projectPath(slug, 'tests', name), ...(await testBody(request)) },
      { type: 'test', matches: (entry) => entry.test === name },
    );
    if (digestOf(canonicalBytes(reply.result)) !== parseEntry<'test'>(reply.receipt.entry).result) {
      throw new VerificationError(
        `the reply shows another result than the one signed in entry ${reply.index}`,
      );
    }
    return reply;
  }
}
