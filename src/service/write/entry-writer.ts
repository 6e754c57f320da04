import type { DiagnosedEntry } from '../../analysis/search/verdict/diagnostics.ts';
import type { Receipt } from '../../api/log.ts';
import { Refusal } from '../../errors.ts';
import type { Blob } from '../../ledger/blob.ts';
import { timeAfter } from '../../ledger/entry-time.ts';
import { formatOf } from '../../ledger/formats.ts';
import type { LedgerState } from '../../ledger/search/entries.ts';
import { encodeEntry } from '../../ledger/search/entry-formats.ts';
import { fold } from '../../ledger/search/fold.ts';
import { parseState } from '../../ledger/stored.ts';
import { fromUtf8, toBase64 } from '../../log/bytes.ts';
import { signCheckpoint } from '../../log/checkpoint.ts';
import { appendLeaf, EMPTY_TREE, type Frontier, leafHash, rootHash, type TreeNode } from '../../log/tree.ts';
import { insertPieces } from '../../store/blobs.ts';
import type { Sql } from '../../store/connect/index.ts';
import { type Head, insertEntries, type StoredEntry } from '../../store/log.ts';
import { bytesIn, cutBlob } from '../../store/pieces.ts';
import { insertDiagnoses } from '../../store/search/diagnoses.ts';
import { hasPieces, keepAndCharge } from '../../store/storage.ts';
import { together } from '../../store/together.ts';
import { earlierEntries, type ProjectHandle } from '../log/entries.ts';
import { lastTime, rememberLastTime } from '../log/last-time.ts';
import { rememberNodes } from '../log/proofs.ts';
import type { Draft } from './draft.ts';
import { requireWithinQuota } from './quota.ts';

/** Adds entries to a log inside one transaction: any number of `add`, then `store`, and after the commit `publish`. */
export class EntryWriter {
  readonly #tx: Sql;
  readonly #project: ProjectHandle;
  readonly #entries: StoredEntry[] = [];
  readonly #diagnosed: DiagnosedEntry[] = [];
  readonly #nodes: TreeNode[] = [];
  /** The draws that the fold has made. */
  readonly #merged = new Map<string, Blob>();
  readonly #draws = new Map<string, Uint8Array>();
  /** By team. Withdrawing and closing are never refused for want of room. */
  readonly #charges = new Map<string, { bytes: number; names: string[]; limited: boolean }>();
  #tree: Frontier;
  #state: LedgerState | null;
  #time: string | undefined;

  private constructor(tx: Sql, project: ProjectHandle, head: Head | null, time: string | undefined) {
    this.#tx = tx;
    this.#project = project;
    this.#tree = head?.frontier ?? EMPTY_TREE;
    this.#state = head && parseState(head.state);
    this.#time = time;
  }

  /** `head` must be locked, or null for a new log. */
  static async from(tx: Sql, project: ProjectHandle, head: Head | null): Promise<EntryWriter> {
    await project.ledger.checkpointCopies.requireExtended(tx, project.slug, head?.frontier ?? EMPTY_TREE);
    const time = head ? await lastTime(tx, project.slug, head.frontier) : undefined;
    return new EntryWriter(tx, project, head, time);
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

  async add(draft: Draft): Promise<Receipt> {
    return (await this.addAll([draft]))[0];
  }

  /** Folds, hashes and signs. */
  async #sign(draft: Draft): Promise<Receipt> {
    const { draws = [], pieces = [], scores, diagnoses = null, remainder } = draft;
    const { ledger, slug } = this.#project;
    const index = this.#tree.size;
    for (const { sha256, bytes } of draws) this.#draws.set(sha256, bytes);
    const earlier = earlierEntries(this.#project, this.#tx, index);
    const action = (await draft.complete?.(earlier, this.#tx)) ?? draft.action;
    const blob = async (digest: string) => this.#draws.get(digest) ?? earlier.blob(digest);
    const { state, blobs } = await fold(
      this.#state,
      { ...action, index },
      { ...earlier, blob, remainder: remainder && (() => remainder(this.#tx, index)) },
    );
    for (const made of blobs) {
      if (!this.#draws.has(made.sha256)) this.#merged.set(made.sha256, made);
      this.#draws.set(made.sha256, made.bytes);
    }

    const time = timeAfter(this.#time);
    const body = encodeEntry({
      ...action,
      format: formatOf(this.#project.definition),
      index,
      time,
      state,
    });
    const { frontier, nodes, proof } = appendLeaf(this.#tree, leafHash(body));
    const checkpoint = signCheckpoint(
      { size: frontier.size, root: rootHash(frontier) },
      ledger.identity.signerFor(slug),
    );
    const subject = 'contribution' in action ? action.contribution : null;
    this.#entries.push({ index, type: action.type, subject, body, checkpoint, scores: scores ?? null });
    this.#diagnosed.push({ index, subject, diagnoses });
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
      limited: action.type !== 'withdrawal' && action.type !== 'closing',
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
      insertDiagnoses(this.#tx, slug, this.#diagnosed),
    ]);
  }

  /** Only now are the entries real: caches may hold them, and their last checkpoint is kept outside the database. */
  async publish(): Promise<void> {
    const { ledger, slug } = this.#project;
    for (const [digest, bytes] of this.#draws) ledger.caches.blobs.set(`${slug}/${digest}`, bytes);
    for (const entry of this.#diagnosed) ledger.caches.diagnostics.peek(slug)?.add(entry);
    if (this.#time) rememberLastTime(this.#tree, this.#time);
    rememberNodes(this.#project, this.#nodes);
    for (const { type } of this.#entries) ledger.events.emit('appended', type);
    await ledger.checkpointCopies.keep(slug, this.#entries[this.#entries.length - 1].checkpoint);
  }
}
