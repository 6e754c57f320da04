import { headlineOf, verdictFor } from '../src/analysis/search/state.ts';
import type { Page, StateQuery } from '../src/api/common.ts';
import { type Appended, CONSISTENCY_HEADER, type EntryRow } from '../src/api/log.ts';
import type { Project } from '../src/api/search/projects.ts';
import type { State } from '../src/api/search/state.ts';
import { VerificationError } from '../src/errors.ts';
import type { Entry, EntryOf } from '../src/ledger/search/entries.ts';
import { CheckpointTracker, type Trust } from './checkpoint-tracker.ts';
import { errorFor } from './errors.ts';
import { includedEntry } from './receipts.ts';
import { type ConnectionOptions, projectPath, type Request, Transport } from './transport.ts';

export interface ClientOptions extends ConnectionOptions {
  /** Pinned keys and earlier checkpoints, by project. */
  trust?: Record<string, Trust>;
}

/** A write's reply, after its receipt has been checked. */
export interface Written extends Appended {
  /** True when an earlier request had already made this entry. */
  replayed: boolean;
}

/** What a write must have recorded. */
export interface Expected<Type extends Entry['type']> {
  type: Type;
  matches(entry: EntryOf<Type>): boolean;
}

/** Caches a promise, unless it fails. */
function kept<Value>(
  cache: Map<string, Promise<Value>>,
  key: string,
  load: () => Promise<Value>,
): Promise<Value> {
  let value = cache.get(key);
  if (!value) {
    value = load();
    cache.set(key, value);
    value.catch(() => cache.delete(key));
  }
  return value;
}

/** One client's connection, and what it has learnt of each project. */
export class Session {
  readonly http: Transport;
  readonly #trust: Map<string, Trust>;
  readonly #projects = new Map<string, Promise<Project>>();
  readonly #trackers = new Map<string, Promise<CheckpointTracker>>();

  constructor(options: ClientOptions) {
    this.http = new Transport(options);
    this.#trust = new Map(Object.entries(options.trust ?? {}));
  }

  /** For the settings, which never change. */
  project(slug: string): Promise<Project> {
    return kept(this.#projects, slug, () => this.http.json({ path: projectPath(slug) }));
  }

  state(slug: string, query?: StateQuery): Promise<State> {
    return this.http.json({ path: projectPath(slug, 'state'), query });
  }

  /** A repeat of a contribution that has since been withdrawn would look like success, and count for nothing. */
  async #requireCounted(slug: string, index: number): Promise<void> {
    const { items } = await this.http.json<Page<EntryRow>>({
      path: projectPath(slug, 'entries'),
      query: { offset: index, limit: 1 },
    });
    if (items[0]?.status !== 'withdrawn') return;
    const detail = `this was already sent as entry ${index}, which has been withdrawn; to add it again, give a new idempotency key`;
    throw errorFor({ type: 'about:blank', title: 'Conflict', status: 409, detail });
  }

  tracker(slug: string): Promise<CheckpointTracker> {
    return kept(this.#trackers, slug, async () => {
      const { key, checkpoint } = this.#trust.get(slug) ?? {};
      return new CheckpointTracker(
        key ?? (await this.http.text({ path: projectPath(slug, 'key') })),
        checkpoint,
        (query) => this.http.json({ path: projectPath(slug, 'consistency'), query }),
      );
    });
  }

  /** Sends a write, then checks that the signed log holds what was sent and the state that the reply shows. */
  async append<Type extends Entry['type'], Reply extends Appended = Appended>(
    slug: string,
    request: Request,
    expected: Expected<Type>,
  ): Promise<Reply & Written> {
    const known = (await this.#trackers.get(slug))?.size ?? 0;
    const { bytes, headers } = await this.http.send({ method: 'POST', ...request, knownSize: known });
    const replayed = headers.get('idempotent-replayed') === 'true';
    const reply = this.http.parse<Reply>(bytes);
    const tracker = await this.tracker(slug);
    const proof = headers.get(CONSISTENCY_HEADER)?.split(',');
    const head = await tracker.observe(
      reply.receipt.checkpoint,
      replayed ? 0 : known + 1,
      proof && { from: known, proof },
    );
    const entry = includedEntry(reply.receipt, head);
    if (
      entry.index !== reply.index ||
      entry.type !== expected.type ||
      !expected.matches(entry as EntryOf<Type>)
    ) {
      throw new VerificationError(`entry ${entry.index} does not record the ${expected.type} that was sent`);
    }
    const settings = entry.type === 'project' ? entry.definition : await this.project(slug);
    const signed = headlineOf(settings, entry.state);
    const verdict = verdictFor(settings, entry.state, { diagnostics: [] });
    // A server of the first release sends no verdict.
    const shown = reply.state.verdict ?? verdict;
    if (
      signed.pValue !== reply.state.pValue ||
      signed.models !== reply.state.models ||
      verdict.pValue !== shown.pValue
    ) {
      throw new VerificationError(
        `the reply shows another state than the one signed in entry ${entry.index}`,
      );
    }
    if (replayed && entry.type === 'contribution') await this.#requireCounted(slug, entry.index);
    return { ...reply, replayed };
  }
}
