import type { StateQuery } from '../src/api/common.ts';
import { CONSISTENCY_HEADER } from '../src/api/log.ts';
import { VerificationError } from '../src/errors.ts';
import { type AnyEntry, kindOf } from '../src/ledger/kinds.ts';
import { CheckpointTracker, type Trust } from './checkpoint-tracker.ts';
import { errorFor } from './errors.ts';
import { KINDS, type Of, type Wanted, wrongKind } from './kinds.ts';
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

/** What a write must have recorded. */
export interface Expected<Kind extends Wanted, Type, Reply> {
  kind: Kind;
  type: Type;
  /** Whether the server may answer, with no index, that the request holds nothing new. */
  mayAddNothing?: boolean;
  matches(entry: Extract<Of<Kind, 'entry'>, { type: Type }>, reply: Reply): boolean | Promise<boolean>;
}

/** Gives a reply back if it is of the kind that its caller can read. If not, refuses as the routes of one kind do. */
export function ofKind<Reply>(wanted: Wanted, slug: string, reply: object): Reply {
  const said = wrongKind(reply, wanted, `The project ${slug} is`);
  if (!said) return reply as Reply;
  const kind = KINDS[kindOf(reply)];
  const detail = kind ? `${said.message} Use ${kind.reachedBy}.` : said.message;
  throw errorFor({ type: 'about:blank', title: 'Conflict', status: 409, detail, code: said.code });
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
  readonly #projects = new Map<string, Promise<object>>();
  readonly #trackers = new Map<string, Promise<CheckpointTracker>>();

  constructor(options: ClientOptions) {
    this.http = new Transport(options);
    this.#trust = new Map(Object.entries(options.trust ?? {}));
  }

  /** For the settings, which never change. */
  async project<Kind extends Wanted>(slug: string, kind: Kind): Promise<Of<Kind, 'project'>> {
    const load = () => this.http.json<object>({ path: projectPath(slug) });
    return ofKind(kind, slug, await kept(this.#projects, slug, load));
  }

  async state<Kind extends Wanted>(slug: string, kind: Kind, query?: StateQuery): Promise<Of<Kind, 'state'>> {
    return ofKind(kind, slug, await this.http.json({ path: projectPath(slug, 'state'), query }));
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
  async append<
    Kind extends Wanted,
    Type extends AnyEntry['type'],
    Reply extends Of<'all', 'appended'> = Of<Kind, 'appended'>,
  >(slug: string, request: Request, expected: Expected<Kind, Type, Reply>): Promise<Reply & Checked> {
    const known = (await this.#trackers.get(slug))?.size ?? 0;
    const { bytes, headers } = await this.http.send({ method: 'POST', ...request, knownSize: known });
    const replayed = headers.get('idempotent-replayed') === 'true';
    const reply = this.http.parse<Reply>(bytes);
    const checked = { ...reply, replayed };
    if (expected.mayAddNothing && reply.index === undefined) return checked;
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
      wrongKind(entry, expected.kind, 'It is') ||
      !(await expected.matches(entry as Parameters<typeof expected.matches>[0], reply))
    ) {
      throw new VerificationError(`entry ${entry.index} does not record the ${expected.type} that was sent`);
    }
    await KINDS[kindOf(entry)].checkReply(checked, entry, {
      http: this.http,
      slug,
      project: () => this.project(slug, 'all'),
    });
    return checked;
  }
}
