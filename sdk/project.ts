import type { Page, PageRequest, StateQuery } from '../src/api/common.ts';
import type { Receipt } from '../src/api/log.ts';
import type {
  CosignatureRow,
  CosignaturesQuery,
  Cosigned,
  ListedWitness,
  Witnesses,
} from '../src/api/witnesses.ts';
import { VerificationError } from '../src/errors.ts';
import { parseEntry } from '../src/ledger/stored.ts';
import { utf8 } from '../src/log/bytes.ts';
import { type CloseOptions, closeProject } from './closing.ts';
import type { Of, Wanted } from './kinds.ts';
import { verifyReceipt } from './receipts.ts';
import { type Checked, ofKind, type Session } from './session.ts';
import { projectPath } from './transport.ts';

export type Paging = Partial<PageRequest>;

export async function fetchReceipt(
  session: Session,
  slug: string,
  index: number,
  query?: { size?: number },
): Promise<Receipt> {
  const path = projectPath(slug, 'entries', index, 'receipt');
  const receipt = await session.http.json<Receipt>({ path, query });
  const tracker = await session.tracker(slug);
  if (verifyReceipt(receipt, tracker.key, { kind: 'all' }).index !== index)
    throw new VerificationError(`asked for entry ${index}, and got entry ${receipt.index}`);
  await tracker.observe(receipt.checkpoint);
  return receipt;
}

/** What every kind of project has. Making one sends nothing. Each method refuses a project of another kind than `Kind`. */
export class ProjectClient<Kind extends Wanted = 'all'> {
  readonly slug: string;
  readonly #session: Session;
  readonly #kind: Kind;

  constructor(session: Session, slug: string, kind: Kind) {
    this.slug = slug;
    this.#session = session;
    this.#kind = kind;
  }

  protected get<Reply>(parts: (string | number)[], query?: object): Promise<Reply> {
    return this.#session.http.json({ path: projectPath(this.slug, ...parts), query });
  }

  async project(): Promise<Of<Kind, 'project'>> {
    return ofKind(this.#kind, this.slug, await this.get([]));
  }

  state(query?: StateQuery): Promise<Of<Kind, 'state'>> {
    return this.#session.state(this.slug, this.#kind, query);
  }

  async entries(query?: Paging & Pick<StateQuery, 'measure'>): Promise<Page<Of<Kind, 'entryRow'>>> {
    const page = await this.get<Page<Of<Kind, 'entryRow'>>>(['entries'], query);
    if (page.items.length > 0) ofKind(this.#kind, this.slug, parseEntry(page.items[0].entry));
    return page;
  }

  /** An entry, proved to be in the log. */
  async entry(index: number): Promise<Of<Kind, 'entry'>> {
    const receipt = await fetchReceipt(this.#session, this.slug, index);
    return ofKind(this.#kind, this.slug, parseEntry(receipt.entry));
  }

  /** The witnesses that the owner has listed, and what the server says that they saw. */
  witnesses(): Promise<Witnesses> {
    return this.get(['witnesses']);
  }

  /** Takes a witness's verifier key. For owners. */
  addWitness(key: string): Promise<ListedWitness> {
    return this.#session.http.json({
      method: 'POST',
      path: projectPath(this.slug, 'witnesses'),
      json: { key },
    });
  }

  /** What it signed is kept. For owners. */
  removeWitness(id: string): Promise<ListedWitness> {
    return this.#session.http.json({ method: 'DELETE', path: projectPath(this.slug, 'witnesses', id) });
  }

  cosignatures(query?: Partial<CosignaturesQuery>): Promise<Page<CosignatureRow>> {
    return this.get(['cosignatures'], query);
  }

  /** `note` is a checkpoint with cosignature lines under it. */
  sendCosignature(note: string): Promise<Cosigned> {
    const path = projectPath(this.slug, 'cosignatures');
    return this.#session.http.json({
      method: 'POST',
      path,
      bytes: utf8(note),
      mediaType: 'text/plain; charset=utf-8',
    });
  }

  /** What closing the project would do now. For owners. */
  async previewClosing(): Promise<Of<Kind, 'closingPreview'>> {
    return ofKind(this.#kind, this.slug, await this.get(['closing']));
  }

  /** Closes for good, after the preview has gone to `confirm`, or its warnings to `onWarning`. Gives undefined if `confirm` says no. */
  close(
    reason?: string,
    options?: CloseOptions<Kind> & { confirm?: undefined },
  ): Promise<Of<Kind, 'appended'> & Checked>;
  close(
    reason: string | undefined,
    options: CloseOptions<Kind>,
  ): Promise<(Of<Kind, 'appended'> & Checked) | undefined>;
  close(reason?: string, options: CloseOptions<Kind> = {}): Promise<object | undefined> {
    return closeProject(this.#session, { slug: this.slug, kind: this.#kind }, reason, options);
  }
}
