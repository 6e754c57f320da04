import type { Consistency } from '../src/api/log.ts';
import { VerificationError } from '../src/errors.ts';
import { fromBase64 } from '../src/log/bytes.ts';
import { type Checkpoint, openCheckpoint } from '../src/log/checkpoint.ts';
import { parseVerifierKey, type VerifierKey } from '../src/log/keys.ts';
import { verifyConsistency } from '../src/log/verify-proof.ts';
import { NotFoundError, RollbackError } from './errors.ts';

/** What a client already knows of a project's log. */
export interface Trust {
  /** Its verifier key. Without one, the client believes the first key that the server shows. */
  key?: string;
  /** A checkpoint seen earlier, which the log must still extend. */
  checkpoint?: string;
}

type Prover = (sizes: { from: number; to: number }) => Promise<Consistency>;

/** Remembers the latest checkpoint of one log, and holds every other against it. */
export class CheckpointTracker {
  readonly key: string;
  readonly #verifier: VerifierKey;
  #latest?: { note: string; head: Checkpoint };
  readonly #prove: Prover;

  constructor(key: string, latest: string | undefined, prove: Prover) {
    this.key = key.trim();
    this.#verifier = parseVerifierKey(this.key);
    if (latest !== undefined) this.#latest = { note: latest, head: openCheckpoint(latest, this.#verifier) };
    this.#prove = prove;
  }

  /** The size that any later answer about the present must reach. */
  get size(): number {
    return this.#latest?.head.size ?? 0;
  }

  /**
   * `atLeast` is the least size that the note may have, given what was known when it was asked for.
   * `offered` is a proof that came with it, which saves asking for one.
   */
  async observe(
    note: string,
    atLeast = 0,
    offered?: Pick<Consistency, 'from' | 'proof'>,
  ): Promise<Checkpoint> {
    const now = openCheckpoint(note, this.#verifier);
    const latest = this.#latest;
    const { note: known, head: before } = latest ?? { note, head: now };
    const [older, newer] = before.size <= now.size ? [before, now] : [now, before];
    try {
      if (now.size < atLeast) throw new VerificationError('the log has shrunk');
      const atHand =
        older.size === newer.size
          ? []
          : older === before && offered?.from === before.size
            ? offered.proof
            : undefined;
      const proof = atHand ?? (await this.#prove({ from: older.size, to: newer.size })).proof;
      verifyConsistency({ older, newer, proof: proof.map((hash) => fromBase64(hash)) });
    } catch (error) {
      if (!(error instanceof NotFoundError || error instanceof VerificationError)) throw error;
      throw new RollbackError(
        `the log was rolled back or rewritten: it once signed ${before.size} entries, and the ${now.size} that it shows now do not extend them`,
        [known, note],
      );
    }
    // Another reply may have moved it on meanwhile, and this note must agree with that one too.
    if (this.#latest !== latest) return this.observe(note);
    if (!latest || now.size > before.size) this.#latest = { note, head: now };
    return now;
  }
}
