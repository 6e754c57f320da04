import type { StateQuery } from '../src/api/common.ts';
import type { OfAnyKind } from '../src/api/kinds.ts';
import { CONSISTENCY_HEADER } from '../src/api/log.ts';
import { VerificationError } from '../src/errors.ts';
import { type AnyEntry, kindOf } from '../src/ledger/kinds.ts';
import { CheckpointTracker, type Trust } from './checkpoint-tracker.ts';
import { KINDS } from './kinds.ts';
import { includedEntry } from './receipts.ts';
import { type ConnectionOptions, projectPath, type Request, Transport } from './transport.ts';

export interface ClientOptions extends ConnectionOptions {
  /** Pinned keys and earlier checkpoints, by project. */
  trust?: Record<string, Trust>;
}

/** A write's reply, after its receipt has been checked. */
export interface Checked {
  /** True when an earlier request had already made this entry. */
  replayed: boolean;
}

type EntryOfType<Type> = Extract<AnyEntry, { type: Type }>;

/** What a write must have recorded. */
export interface Expected<Type extends AnyEntry['type']> {
  type: Type;
  matches(entry: EntryOfType<Type>): boolean;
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
  readonly #projects = new Map<string, Promise<OfAnyKind<'project'>>>();
  readonly #trackers = new Map<string, Promise<CheckpointTracker>>();

  constructor(options: ClientOptions) {
    this.http = new Transport(options);
    this.#trust = new Map(Object.entries(options.trust ?? {}));
  }

  /** For the settings, which never change. */
  project(slug: string): Promise<OfAnyKind<'project'>> {
    return kept(this.#projects, slug, () => this.http.json({ path: projectPath(slug) }));
  }

  state(slug: string, query?: StateQuery): Promise<OfAnyKind<'state'>> {
    return this.http.json({ path: projectPath(slug, 'state'), query });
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
  async append<Type extends AnyEntry['type'], Reply extends OfAnyKind<'appended'> = OfAnyKind<'appended'>>(
    slug: string,
    request: Request,
    expected: Expected<Type>,
  ): Promise<Reply & Checked> {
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
      !expected.matches(entry as EntryOfType<Type>)
    ) {
      throw new VerificationError(`entry ${entry.index} does not record the ${expected.type} that was sent`);
    }
    const checked = { ...reply, replayed };
    await KINDS[kindOf(entry)].checkReply(checked, entry, {
      http: this.http,
      slug,
      project: () => this.project(slug),
    });
    return checked;
  }
}
