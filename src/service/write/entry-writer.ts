import type { Receipt } from '../../api/log.ts';
import { Refusal } from '../../errors.ts';
import type { Blob } from '../../ledger/blob.ts';
import { type LogState, timeAfter } from '../../ledger/entry.ts';
import { encodeEntry } from '../../ledger/entry-bytes.ts';
import { formatOf } from '../../ledger/formats.ts';
import { parseEntry, parseRecord } from '../../ledger/stored.ts';
import { fromUtf8, toBase64 } from '../../log/bytes.ts';
import { signCheckpoint } from '../../log/checkpoint.ts';
import { appendLeaf, EMPTY_TREE, type Frontier, leafHash, rootHash, type TreeNode } from '../../log/tree.ts';
import { insertPieces } from '../../store/blobs.ts';
import type { Sql } from '../../store/connect/index.ts';
import { getEntry, type Head, insertEntries, type StoredEntry } from '../../store/log.ts';
import { bytesIn, cutBlob } from '../../store/pieces.ts';
import { hasPieces, keepAndCharge } from '../../store/storage.ts';
import { together } from '../../store/together.ts';
import { count } from '../../wording.ts';
import { Shelf } from '../cache.ts';
import { blobSource, smallBlobs } from '../log/entries.ts';
import { rememberNodes } from '../log/proofs.ts';
import type { Draft, Placed, ProjectHandle, Writing } from './draft.ts';
import { requireWithinQuota } from './quota.ts';

/** The time of a tree's last entry. A root hash fixes every entry under it, so this holds whichever process wrote last. */
const lastTimes = new Shelf<{ time: string }>('log', () => 64);

/** Adds entries to a log inside one transaction: first `addAll`, then `store`, and after the commit `publish`. */
export class EntryWriter {
  readonly #tx: Sql;
  readonly #project: ProjectHandle;
  readonly #writing: Writing;
  readonly #entries: StoredEntry[] = [];
  readonly #placed: Placed[] = [];
  readonly #nodes: TreeNode[] = [];
  /** The draws that the fold has made. */
  readonly #merged = new Map<string, Blob>();
  readonly #draws = new Map<string, Uint8Array>();
  /** The storage that each team is charged for. */
  readonly #charges = new Map<string, { bytes: number; names: string[]; limited: boolean }>();
  #tree: Frontier;
  #state: LogState | null;
  #time: string | undefined;

  private constructor(tx: Sql, project: ProjectHandle, writing: Writing, head: Head | null) {
    this.#tx = tx;
    this.#project = project;
    this.#writing = writing;
    this.#tree = head?.frontier ?? EMPTY_TREE;
    this.#state = head && parseRecord(head.state, 'the state');
  }

  /** `head` must be locked, or null for a new log. */
  static async from(
    tx: Sql,
    project: ProjectHandle,
    writing: Writing,
    head: Head | null,
  ): Promise<EntryWriter> {
    const { ledger, slug } = project;
    const writer = new EntryWriter(tx, project, writing, head);
    const tree = writer.#tree;
    await ledger.checkpointCopies.requireExtended(tx, slug, tree);
    if (head) {
      const last =
        lastTimes.peek(ledger, toBase64(rootHash(tree))) ??
        parseEntry((await getEntry(tx, slug, tree.size - 1)).body);
      writer.#time = last.time;
    }
    return writer;
  }

  /** The receipts must not leave the process before `publish` returns. */
  async addAll(drafts: readonly Draft[]): Promise<Receipt[]> {
    const { ledger, slug } = this.#project;
    const brought = drafts.flatMap(({ staged, pieces = [], draws = [] }) => [
      ...(staged ? [] : pieces),
      ...draws.flatMap((blob) => cutBlob(blob)),
    ]);
    const signAll = async () => {
      const receipts: Receipt[] = [];
      for (const draft of drafts) receipts.push(await this.#sign(draft));
      return receipts;
    };
    // The database stores what the drafts bring while this thread works out their entries.
    const storing = insertPieces(this.#tx, slug, brought, ledger.queryBytes);
    const [receipts] = await together([signAll(), storing]);
    return receipts;
  }

  /** Folds, hashes and signs. */
  async #sign(draft: Draft): Promise<Receipt> {
    const { draws = [], pieces = [], scores, seenSize } = draft;
    const { ledger, slug } = this.#project;
    const index = this.#tree.size;
    if (seenSize !== undefined && seenSize !== index)
      throw new Refusal(
        'conflict',
        `The log has ${count(index, 'entry')}, and the preview was of ${count(seenSize)}, so the ${draft.action.type} was not made. Look at what it would do now.`,
      );
    for (const { sha256, bytes } of draws) this.#draws.set(sha256, bytes);
    const time = timeAfter(this.#time, await this.#writing.clock(this.#tx));
    const stored = blobSource(this.#project, this.#tx);
    const blob = async (digest: string) => this.#draws.get(digest) ?? stored(digest);
    const committed = index - this.#entries.length;
    const place = { tx: this.#tx, index, committed, time, before: this.#state, blob };
    const { action, state, blobs, subject } = await this.#writing.fold(this.#project, draft, place);
    for (const made of blobs) {
      if (!this.#draws.has(made.sha256)) this.#merged.set(made.sha256, made);
      this.#draws.set(made.sha256, made.bytes);
    }

    const body = encodeEntry({
      ...action,
      format: formatOf(this.#project.definition),
      kind: this.#project.definition.kind,
      index,
      time,
      state,
    });
    const { frontier, nodes, proof } = appendLeaf(this.#tree, leafHash(body));
    const checkpoint = signCheckpoint(
      { size: frontier.size, root: rootHash(frontier) },
      ledger.identity.signerFor(slug),
    );

    this.#entries.push({ index, type: action.type, subject, body, checkpoint, scores: scores ?? null });
    this.#placed.push({ draft, index, subject });
    this.#nodes.push(...nodes);
    if (draft.staged && !(await hasPieces(this.#tx, slug, pieces)))
      throw new Refusal(
        'unavailable',
        'the upload took so long that its data was collected; nothing was recorded',
        1,
      );
    const data = [...pieces, ...draws, ...blobs];
    const { bytes = 0, names = [] } = this.#charges.get(action.team) ?? {};
    this.#charges.set(action.team, {
      bytes: bytes + body.length + bytesIn(data),
      names: [...names, ...data.map(({ sha256 }) => sha256)],
      limited: !this.#writing.free.includes(action.type),
    });
    [this.#tree, this.#state, this.#time] = [frontier, state, time];
    return { index, entry: fromUtf8(body), proof: proof.map(toBase64), checkpoint };
  }

  async #charge(): Promise<void> {
    const { ledger, slug } = this.#project;
    for (const [team, { limited, ...charge }] of this.#charges) {
      const used = await keepAndCharge(this.#tx, { project: slug, team, ...charge });
      if (limited) requireWithinQuota(ledger, used, charge.bytes);
    }
  }

  async store(): Promise<void> {
    const { ledger, slug } = this.#project;
    const merged = [...this.#merged.values()].flatMap((blob) => cutBlob(blob));
    const head = { frontier: this.#tree, state: JSON.stringify(this.#state) };
    await together([
      this.#charge(),
      insertPieces(this.#tx, slug, merged, ledger.queryBytes),
      insertEntries(this.#tx, slug, { rows: this.#entries, nodes: this.#nodes, head }),
      this.#writing.store(this.#tx, slug, this.#placed),
    ]);
  }

  /** Only now are the entries real: caches may hold them, and their last checkpoint is kept outside the database. */
  async publish(): Promise<void> {
    const { ledger, slug } = this.#project;
    for (const [digest, bytes] of this.#draws) smallBlobs.set(ledger, `${slug}/${digest}`, bytes);
    this.#writing.committed?.(this.#project, this.#placed);
    if (this.#time) lastTimes.set(ledger, toBase64(rootHash(this.#tree)), { time: this.#time });
    rememberNodes(this.#project, this.#nodes);
    for (const { type } of this.#entries) ledger.events.emit('appended', type);
    await ledger.checkpointCopies.keep(slug, this.#entries[this.#entries.length - 1].checkpoint);
  }
}
