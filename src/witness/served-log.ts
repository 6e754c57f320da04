import { ApiError, ConnectionError } from '../../sdk/errors.ts';
import { projectPath, type Transport } from '../../sdk/transport.ts';
import { consistencySchema, receiptSchema } from '../api/log.ts';
import { VerificationError } from '../errors.ts';
import { conform } from '../ledger/json.ts';
import { fromBase64, toBase64, utf8 } from '../log/bytes.ts';
import { type Checkpoint, openCheckpoint } from '../log/checkpoint.ts';
import type { VerifierKey } from '../log/keys.ts';
import { parseNote, signatureLine, signaturesBy } from '../log/note.ts';
import { leafHash } from '../log/tree.ts';
import { verifyConsistency } from '../log/verify-proof.ts';
import { checkEvidence, type Finding, Objection } from './evidence.ts';

/** A checkpoint whose signature has been checked. */
export interface SignedHead extends Checkpoint {
  key: VerifierKey;
  /** With the log's signature alone, so that a server cannot plant lines in a witness's files. */
  note: string;
}

export function openHead(note: string, key: VerifierKey): SignedHead {
  const checkpoint = openCheckpoint(note, key);
  const parsed = parseNote(note);
  return { ...checkpoint, key, note: `${parsed.text}\n${signatureLine(key, signaturesBy(parsed, key)[0])}` };
}

/** A server that is down or busy, or that turns the witness away, has said nothing about its log. */
function isOutage(error: unknown): boolean {
  return (
    error instanceof ConnectionError || (error instanceof ApiError && ![400, 404, 422].includes(error.status))
  );
}

/** One project's log, as a server shows it. Unlike the SDK's client, it remembers nothing. */
export class ServedLog {
  readonly #http: Transport;
  readonly #slug: string;

  constructor(http: Transport, slug: string) {
    this.#http = http;
    this.#slug = slug;
  }

  async key(): Promise<string> {
    return (await this.#http.text({ path: projectPath(this.#slug, 'key') })).trim();
  }

  checkpoint(size?: number): Promise<string> {
    return this.#http.text({ path: projectPath(this.#slug, 'checkpoint'), query: { size } });
  }

  async headAt(size: number, key: VerifierKey): Promise<SignedHead> {
    const head = openHead(await this.checkpoint(size), key);
    if (head.size !== size)
      throw new VerificationError(
        `Asked for the checkpoint of size ${size}, the server gave size ${head.size}.`,
      );
    return head;
  }

  /** Gives the checked proof that `shown` extends `held`, which is no larger, or else objects. */
  async prove(held: SignedHead, shown: SignedHead): Promise<string[]> {
    try {
      return await this.#consistency(held, shown);
    } catch (error) {
      const fork = await this.findFork(held, shown);
      if (!fork && isOutage(error)) throw error;
      throw new Objection(fork ?? { finding: 'no-proof', held: held.note, shown: shown.note });
    }
  }

  async #consistency(older: Checkpoint, newer: Checkpoint): Promise<string[]> {
    const request = {
      path: projectPath(this.#slug, 'consistency'),
      query: { from: older.size, to: newer.size },
    };
    const { proof } =
      older.size === newer.size
        ? { proof: [] }
        : conform(consistencySchema, await this.#http.json(request), "The server's proof");
    verifyConsistency({ older, newer, proof: proof.map((hash) => fromBase64(hash)) });
    return proof;
  }

  /** Looks for proof that `shown`, which is no smaller than `held`, has another history. The server need not help. */
  async findFork(held: SignedHead, shown: SignedHead): Promise<Finding | undefined> {
    const pair = { finding: 'fork', held: held.note, shown: shown.note } as const;
    const ways: (() => Promise<Finding>)[] =
      held.size === shown.size
        ? [async () => pair]
        : [
            async () => ({ ...pair, shown: (await this.headAt(held.size, held.key)).note }),
            async () => ({ ...pair, inclusion: await this.#inclusion(held.size - 1, shown.size) }),
          ];
    for (const way of ways) {
      try {
        const found = await way();
        if (checkEvidence(found, held.key).proved) return found;
      } catch {
        // What the server will not give, or what proves nothing, leaves the next way to try.
      }
    }
    return undefined;
  }

  async #inclusion(index: number, size: number): Promise<{ leaf: string; proof: string[] }> {
    const path = projectPath(this.#slug, 'entries', index, 'receipt');
    const { entry, proof } = conform(receiptSchema, await this.#http.json({ path, query: { size } }));
    return { leaf: toBase64(leafHash(utf8(entry))), proof };
  }

  async send(cosigned: string): Promise<void> {
    const path = projectPath(this.#slug, 'cosignatures');
    await this.#http.send({
      method: 'POST',
      path,
      bytes: utf8(cosigned),
      mediaType: 'text/plain; charset=utf-8',
    });
  }
}
