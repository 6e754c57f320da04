import { existsSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { InvalidRequestError } from '../../sdk/errors.ts';
import type { Transport } from '../../sdk/transport.ts';
import { VerificationError } from '../errors.ts';
import { type Checkpoint, readCheckpoint } from '../log/checkpoint.ts';
import { formatVerifierKey, parseVerifierKey, type VerifierKey } from '../log/keys.ts';
import { parseNote } from '../log/note.ts';
import { KeyedQueue } from '../service/keyed-queue.ts';
import { count } from '../wording.ts';
import type { Cosigner } from './cosigner.ts';
import { formatEvidence, Objection } from './evidence.ts';
import { openHead, ServedLog, type SignedHead } from './served-log.ts';
import { type KnownLog, StateError, type StateFolder } from './state-folder.ts';

const POLL_MS = 1000;
/** The waits before each further look at a log that seems wrong, in which a stale replica may catch up. */
const PATIENCE_MS = [250, 750, 1500];

/** How one look at a log ended. Only `forked` is for good. */
export type Report = { slug: string; message: string } & (
  | { outcome: 'cosigned'; size: number }
  | { outcome: 'forked' | 'suspected'; evidence: string }
  | { outcome: 'failed' }
);

export interface WitnessOptions {
  state: StateFolder;
  http: Transport;
  cosigner: Cosigner;
  /** By slug, for logs that are not to be pinned on first sight. */
  logKeys: ReadonlyMap<string, VerifierKey>;
  /** Whether to go on until `signal` says to stop. */
  follow: boolean;
  signal: AbortSignal;
}

function readServed(note: string): Checkpoint {
  try {
    return readCheckpoint(note);
  } catch (error) {
    throw new VerificationError(`The server's answer is not a checkpoint. ${(error as Error).message}`);
  }
}

export class Witness {
  readonly #options: WitnessOptions;
  /** Two slugs may show one origin, and each must be judged against what the other left. */
  readonly #turns = new KeyedQueue();
  /** By slug, the last checkpoint that this run has cosigned. */
  readonly #cosigned = new Map<string, string>();

  constructor(options: WitnessOptions) {
    this.#options = options;
  }

  /** Looks at a log once or, when following, until it forks. Reports each change, and gives the last report. */
  async watch(slug: string, report: (report: Report) => void): Promise<Report | undefined> {
    const { follow, signal } = this.#options;
    let last: Report | undefined;
    while (!signal.aborted) {
      const now = await this.#visit(slug);
      if (!now) break;
      if (now.message !== last?.message) report(now);
      last = now;
      if (!follow || now.outcome === 'forked') break;
      await this.#wait(POLL_MS);
    }
    return last;
  }

  #wait(ms: number): Promise<void> {
    return pause(ms, undefined, { signal: this.#options.signal }).catch(() => undefined);
  }

  /** Gives undefined if the witness was stopped meanwhile. */
  async #visit(slug: string): Promise<Report | undefined> {
    for (let looks = 0; ; looks++) {
      try {
        return await this.#look(slug, looks === PATIENCE_MS.length);
      } catch (error) {
        if (error instanceof StateError) throw error;
        if (this.#options.signal.aborted) return undefined;
        if (!(error instanceof Objection))
          return { slug, outcome: 'failed', message: (error as Error).message };
        await this.#wait(PATIENCE_MS[looks]);
      }
    }
  }

  /** Throws an objection that is only a suspicion, unless this is the last look. */
  async #look(slug: string, isLast: boolean): Promise<Report> {
    const { state, http, logKeys } = this.#options;
    const served = new ServedLog(http, slug);
    const pinned = state.bySlug(slug);
    const forked = this.#earlierFork(slug, pinned);
    if (forked) return forked;
    const offered = pinned?.head.key ?? logKeys.get(slug) ?? parseVerifierKey(await served.key());
    return this.#turns.run(offered.name, async () => {
      const known = state.byOrigin(offered.name);
      const key = known?.head.key ?? offered;
      try {
        return this.#earlierFork(slug, known) ?? (await this.#cosign(slug, served, key));
      } catch (error) {
        if (!(error instanceof Objection && (isLast || error.finding.finding === 'fork'))) throw error;
        return this.#accuse(slug, key, error);
      }
    });
  }

  #earlierFork(slug: string, known?: KnownLog): Report | undefined {
    const evidence = known && this.#options.state.evidencePath(`${known.slugs[0]}.fork`);
    if (!evidence || !existsSync(evidence)) return undefined;
    return {
      slug,
      outcome: 'forked',
      evidence,
      message: 'The log has forked before, and is not cosigned again.',
    };
  }

  async #accuse(slug: string, key: VerifierKey, { finding, message }: Objection): Promise<Report> {
    const { state, http } = this.#options;
    const known = state.byOrigin(key.name);
    const isProved = finding.finding === 'fork';
    const size = finding.finding === 'refused' ? finding.answer.size : (known?.head.size ?? 0);
    const name = `${known?.slugs[0] ?? slug}.${isProved ? 'fork' : `${finding.finding}-${size}`}`;
    const seen = { key: formatVerifierKey(key), server: http.url, slug, time: new Date().toISOString() };
    const evidence = await state.saveEvidence(name, formatEvidence(finding, seen));
    return { slug, outcome: isProved ? 'forked' : 'suspected', evidence, message };
  }

  async #cosign(slug: string, served: ServedLog, key: VerifierKey): Promise<Report> {
    const { state, cosigner } = this.#options;
    const known = state.byOrigin(key.name);
    const head = await this.#latest(served, key, known);
    if (known) await this.#requireGrowth(served, known, head);
    // From here on the checkpoint is on disk, so whatever is signed after a crash must extend it.
    const log = await state.remember(slug, head);
    let renewed: string | undefined;
    if (this.#cosigned.get(slug) !== head.note) {
      const cosigned = head.note + (await cosigner({ head, held: known?.head, served }));
      if (!(await state.keep(log, cosigned))) renewed = cosigned;
      this.#cosigned.set(slug, head.note);
    }
    const done = `Cosigned ${count(head.size, 'entry')}`;
    try {
      await this.#deliver(served, log);
      if (renewed) await served.send(renewed);
    } catch (error) {
      if (error instanceof StateError || this.#options.signal.aborted) throw error;
      const kept = `What it lacks is kept in ${state.cosignaturesPath(log)}, and will be sent again`;
      const message = `${done}, but the server did not take a cosignature. ${kept}. The cause: ${(error as Error).message}`;
      return { slug, outcome: 'failed', message };
    }
    return { slug, outcome: 'cosigned', size: head.size, message: `${done} of ${head.origin}.` };
  }

  async #latest(served: ServedLog, key: VerifierKey, known?: KnownLog): Promise<SignedHead> {
    const shown = await served.checkpoint();
    const { size } = readServed(shown);
    let head: SignedHead;
    try {
      head = openHead(shown, key);
    } catch {
      throw new Objection({ finding: 'other-key', held: known?.head.note, shown });
    }
    if (parseNote(shown).text.split('\n').length > 4)
      throw new VerificationError(
        'The checkpoint has more than three lines, and the witness signs only what it checks.',
      );
    if (size === 0 && !known) throw new VerificationError("The log is empty, which no project's log is.");
    return head;
  }

  async #requireGrowth(served: ServedLog, known: KnownLog, head: SignedHead): Promise<void> {
    if (head.size >= known.head.size) {
      await served.prove(known.head, head);
      return;
    }
    // A smaller log may still contradict something that was cosigned on the way.
    const notes = await this.#options.state.cosignatures(known);
    const earlier = notes.findLast((note) => readCheckpoint(note).size <= head.size);
    const fork = earlier && (await served.findFork(openHead(earlier, head.key), head));
    throw new Objection(fork || { finding: 'rollback', held: known.head.note, shown: head.note });
  }

  /** Sends the newest first. If that is taken, an older one that is refused does not hold up the rest. */
  async #deliver(served: ServedLog, log: KnownLog): Promise<void> {
    const { state, follow } = this.#options;
    // A long backlog must not delay the next cosignature.
    const until = follow ? Date.now() + POLL_MS : Infinity;
    const sent: number[] = [];
    let failure: unknown;
    for (const [line, cosigned] of state.unsent(log).reverse()) {
      try {
        await served.send(cosigned);
        sent.push(line);
      } catch (error) {
        failure = error;
        if (sent.length === 0 || !(error instanceof InvalidRequestError)) break;
      }
      if (Date.now() > until) break;
    }
    await state.markSent(log, sent);
    if (failure) throw failure;
  }
}
